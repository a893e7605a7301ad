package dev.tickweave.news.newsapi;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.json.Labels;
import dev.tickweave.core.settings.Source;
import dev.tickweave.core.settings.sources.NewsApiSettings;
import dev.tickweave.core.time.Micros;
import dev.tickweave.news.NewsDesk;
import dev.tickweave.news.NewsDesk.Sent;
import dev.tickweave.polling.Fetcher;
import dev.tickweave.polling.Outcome;
import dev.tickweave.polling.PollFailure;
import dev.tickweave.polling.Poller;
import dev.tickweave.polling.RecordSender;
import dev.tickweave.polling.Reply;
import dev.tickweave.recordings.news.ListedArticle;
import dev.tickweave.recordings.news.NewsApiReply;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads NewsAPI's newest articles, page by page. It gives no {@code from}: the free plan's articles come a day late, so
 * any recent start would find nothing.
 */
public final class NewsApiPoller implements Poller {
    private static final int PAGE_SIZE = 100;
    private static final String END_OF_RESULTS = "maximumResultsReached";
    private static final long FREE_PLAN_DELAY = 23 * Micros.HOUR;

    private final NewsApiSettings settings;
    private final Fetcher fetcher;
    private final NewsDesk desk;
    private final Clock clock;
    private final Counter withdrawn;

    /** Both only save quota: the links of the last whole poll, and how deep the plan reaches. */
    private Set<String> known = Set.of();

    private int lastPage;

    public NewsApiPoller(NewsApiSettings settings, Fetcher fetcher, NewsDesk desk, Clock clock, MeterRegistry metrics) {
        this.settings = settings;
        this.fetcher = fetcher;
        this.desk = desk;
        this.clock = clock;
        withdrawn = metrics.counter("tickweave.news.withdrawn");
        lastPage = settings.pages();
    }

    @Override
    public String name() {
        return Labels.of(Source.NEWSAPI);
    }

    @Override
    public Duration interval() {
        return settings.interval();
    }

    @Override
    public Outcome poll(RecordSender sender) {
        Sent sent = Sent.NOTHING;
        Set<String> links = new HashSet<>();
        long listed = 0;
        int page = 1;
        try {
            for (boolean more = true; more && page <= lastPage; page++) {
                NewsApiReply reply = fetch(page);
                if (reply.errorCode().isPresent()) {
                    lastPage = page - 1;
                    break;
                }
                List<JsonNode> entries = reply.entries();
                List<ListedArticle> stories = ListedArticle.together(entries.stream()
                        .flatMap(entry -> NewsApiReply.story(entry).stream())
                        .toList());
                withdrawn.increment(entries.size() - stories.size());
                List<ListedArticle> fresh = stories.stream()
                        .filter(story -> links.add(linkOf(story)))
                        .toList();
                sent = sent.plus(desk.send(fresh, sender));
                listed += entries.size();
                boolean caughtUp = !stories.isEmpty() && known.contains(linkOf(stories.get(stories.size() - 1)));
                boolean repeats = fresh.isEmpty() && stories.size() == entries.size();
                more = listed < reply.totalResults() && !caughtUp && !repeats;
            }
        } catch (PollFailure failure) {
            return new Outcome(page > 1, sent.records(), sent.newestMicros(), List.of(failure), null);
        }
        known = links;
        return new Outcome(true, sent.records(), sent.newestMicros(), List.of(), remark(sent));
    }

    /** A page, or the error that says the plan has no more of them. */
    private NewsApiReply fetch(int page) {
        Reply reply = fetcher.getWithKey(
                settings.url(),
                NewsApi.class,
                api -> api.newestFirst(
                        settings.key(), settings.query(), settings.language().orElse(null), PAGE_SIZE, page));
        NewsApiReply body = new NewsApiReply(reply.json().orElseGet(Json::object));
        Optional<String> code = body.errorCode();
        if (code.isPresent() && !(code.get().equals(END_OF_RESULTS) && page > 1)) {
            throw failure(reply.status(), code.get(), body.errorMessage());
        }
        if (code.isEmpty() && reply.status() != 200) {
            throw PollFailure.ofStatus(reply.status(), "HTTP " + reply.status());
        }
        if (code.isEmpty() && !body.body().path(NewsApiReply.ARTICLES).isArray()) {
            throw new PollFailure(PollFailure.Kind.PASSING, "the reply is not NewsAPI's list of articles");
        }
        return body;
    }

    /** The documentation does not pair codes with statuses, so the code decides. */
    private PollFailure failure(int status, String code, String message) {
        String said = (code + " (HTTP " + status + "): " + message).replace(settings.key(), "***");
        return switch (code) {
            case "apiKeyMissing", "apiKeyInvalid", "apiKeyDisabled" ->
                new PollFailure(PollFailure.Kind.LASTING, "NEWS_API_KEY was refused. " + said);
            case "rateLimited", "apiKeyExhausted" ->
                new PollFailure(
                        PollFailure.Kind.RATE_LIMITED,
                        "the quota is spent; on the free plan keep TICKWEAVE_NEWSAPI_INTERVAL at 15m or more. " + said);
            case "parameterInvalid", "parametersMissing", "sourcesTooMany", "sourceDoesNotExist" ->
                new PollFailure(PollFailure.Kind.LASTING, "check the TICKWEAVE_NEWSAPI settings. " + said);
            case "unexpectedError" -> new PollFailure(PollFailure.Kind.PASSING, said);
            default -> PollFailure.ofStatus(status, said);
        };
    }

    private @Nullable String remark(Sent sent) {
        Long newest = sent.newestMicros();
        return newest != null && Micros.now(clock) - newest >= FREE_PLAN_DELAY
                ? "its newest article is a day old or more, as on the free plan; rss has no delay"
                : null;
    }

    private static String linkOf(ListedArticle story) {
        return story.sharesLink() ? story.toString() : Objects.toString(story.url(), story.toString());
    }
}
