package dev.tickweave.news.feeds;

import dev.tickweave.core.json.Labels;
import dev.tickweave.core.settings.Source;
import dev.tickweave.core.settings.sources.FeedSettings;
import dev.tickweave.news.NewsDesk;
import dev.tickweave.news.NewsDesk.Sent;
import dev.tickweave.polling.Fetcher;
import dev.tickweave.polling.Outcome;
import dev.tickweave.polling.Parts;
import dev.tickweave.polling.PollFailure;
import dev.tickweave.polling.Poller;
import dev.tickweave.polling.RecordSender;
import dev.tickweave.polling.Reply;
import dev.tickweave.recordings.news.BadFeedException;
import dev.tickweave.recordings.news.FeedText;
import dev.tickweave.recordings.news.Feeds;
import dev.tickweave.recordings.news.ListedArticle;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Reads RSS, Atom and JSON feeds with conditional requests. Each feed is sent as soon as it arrives. */
public final class FeedPoller implements Poller {
    /** What a feed's last reply said of itself. */
    private record Version(@Nullable String etag, @Nullable String lastModified) {
        static final Version NONE = new Version(null, null);
    }

    private final FeedSettings settings;
    private final Fetcher fetcher;
    private final NewsDesk desk;
    private final Map<URI, Version> versions = new ConcurrentHashMap<>();

    public FeedPoller(FeedSettings settings, Fetcher fetcher, NewsDesk desk) {
        this.settings = settings;
        this.fetcher = fetcher;
        this.desk = desk;
    }

    @Override
    public String name() {
        return Labels.of(Source.RSS);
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
        Version last = versions.getOrDefault(url, Version.NONE);
        Reply reply = fetcher.get(url, FeedSite.class, site -> site.feed(last.etag(), last.lastModified()));
        if (reply.status() == 304) {
            return Sent.NOTHING;
        }
        if (reply.status() != 200) {
            String hint = reply.status() == 403 ? "; some outlets refuse cloud addresses" : "";
            throw PollFailure.ofStatus(reply.status(), "HTTP " + reply.status() + hint);
        }
        Sent sent = desk.send(stories(reply, url), sender);
        // Only now that Kafka has the articles may the server be told that we have them.
        versions.put(
                url,
                new Version(
                        reply.header("etag").orElse(null),
                        reply.header("last-modified").orElse(null)));
        return sent;
    }

    private static List<ListedArticle> stories(Reply reply, URI url) {
        try {
            return Feeds.read(
                    FeedText.decode(reply.body(), reply.header("content-type").orElse("")), url.toString());
        } catch (BadFeedException e) {
            throw new PollFailure(PollFailure.Kind.PASSING, "unreadable at line " + e.line() + ", " + e.reason());
        }
    }
}
