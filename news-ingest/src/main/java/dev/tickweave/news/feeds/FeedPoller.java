package dev.tickweave.news.feeds;

import dev.tickweave.core.settings.Source;
import dev.tickweave.core.settings.sources.FeedSettings;
import dev.tickweave.news.NewsDesk;
import dev.tickweave.news.NewsDesk.Sent;
import dev.tickweave.recordings.news.BadFeedException;
import dev.tickweave.recordings.news.FeedText;
import dev.tickweave.recordings.news.Feeds;
import dev.tickweave.recordings.news.ListedArticle;
import dev.tickweave.stage.polling.Fetcher;
import dev.tickweave.stage.polling.Outcome;
import dev.tickweave.stage.polling.Parts;
import dev.tickweave.stage.polling.PollFailure;
import dev.tickweave.stage.polling.Poller;
import dev.tickweave.stage.polling.RecordSender;
import dev.tickweave.stage.polling.Reply;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Reads RSS and Atom feeds with conditional requests. Each feed is sent as soon as it arrives. */
public final class FeedPoller implements Poller {
    private static final String ACCEPT = "application/rss+xml, application/atom+xml, application/xml;q=0.9, */*;q=0.8";

    private final FeedSettings settings;
    private final Fetcher fetcher;
    private final NewsDesk desk;
    private final Map<URI, Map<String, String>> conditions = new ConcurrentHashMap<>();

    public FeedPoller(FeedSettings settings, Fetcher fetcher, NewsDesk desk) {
        this.settings = settings;
        this.fetcher = fetcher;
        this.desk = desk;
    }

    @Override
    public Source source() {
        return Source.RSS;
    }

    @Override
    public Duration interval() {
        return settings.interval();
    }

    @Override
    public Outcome poll(RecordSender sender) {
        Parts<Sent> feeds = Parts.attempt(settings.urls(), settings::nameOf, url -> poll(url, sender));
        Sent sent = feeds.results().stream().reduce(Sent.NOTHING, Sent::plus);
        return new Outcome(!feeds.results().isEmpty(), sent.records(), sent.newestMicros(), feeds.failures(), null);
    }

    private Sent poll(URI url, RecordSender sender) {
        Map<String, String> headers = new HashMap<>(conditions.getOrDefault(url, Map.of()));
        headers.put("Accept", ACCEPT);
        Reply reply = fetcher.get(url, headers);
        if (reply.status() == 304) {
            return Sent.NOTHING;
        }
        if (reply.status() != 200) {
            String hint = reply.status() == 403 ? "; some outlets refuse cloud addresses" : "";
            throw PollFailure.ofStatus(reply.status(), "HTTP " + reply.status() + hint);
        }
        Sent sent = desk.send(stories(reply), sender);
        // Only now that Kafka has the articles may the server be told that we have them.
        Map<String, String> next = new HashMap<>();
        reply.header("etag").ifPresent(tag -> next.put("If-None-Match", tag));
        reply.header("last-modified").ifPresent(time -> next.put("If-Modified-Since", time));
        conditions.put(url, next);
        return sent;
    }

    private static List<ListedArticle> stories(Reply reply) {
        try {
            return Feeds.read(
                    FeedText.decode(reply.body(), reply.header("content-type").orElse("")));
        } catch (BadFeedException e) {
            throw new PollFailure(PollFailure.Kind.PASSING, "unreadable at line " + e.line() + ", " + e.reason());
        }
    }
}
