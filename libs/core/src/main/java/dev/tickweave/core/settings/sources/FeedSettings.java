package dev.tickweave.core.settings.sources;

import dev.tickweave.core.settings.PollSettings;
import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import java.net.URI;
import java.time.Duration;
import java.util.List;

/** Which feeds to read, and how often. */
public record FeedSettings(List<URI> urls, Duration interval) {
    private static final String URLS = "TICKWEAVE_RSS_URLS";
    private static final int MOST_FEEDS = 100;
    private static final String OUTLETS = String.join(
            ",",
            "https://www.coindesk.com/arc/outboundfeeds/rss",
            "https://cointelegraph.com/rss",
            "https://decrypt.co/feed",
            "https://www.theblock.co/rss.xml",
            "https://cryptoslate.com/feed/");

    public static FeedSettings from(Settings settings) {
        List<URI> urls = settings.list(URLS, OUTLETS).stream()
                .map(url -> PollSettings.address("Each of " + URLS, url))
                .toList();
        if (urls.isEmpty() || urls.size() > MOST_FEEDS) {
            throw new SettingException(URLS + " must list from 1 to " + MOST_FEEDS + " addresses");
        }
        return new FeedSettings(urls, settings.duration("TICKWEAVE_RSS_INTERVAL", Duration.ofMinutes(2)));
    }

    /** A private feed has its token anywhere after the host, so it is known by its host and its place in the list. */
    public String nameOf(URI url) {
        return "feed " + (urls.indexOf(url) + 1) + " (" + url.getHost() + ")";
    }

    @Override
    public String toString() {
        return urls.stream().map(this::nameOf).toList().toString();
    }
}
