package dev.tickweave.venues;

import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.venues.protocol.TradeFeed;
import java.time.Duration;
import java.util.List;

/**
 * Every setting of trades-ingest, checked.
 *
 * @param feeds the venues to record
 * @param silenceLimit how long a feed may show no sign of life before it counts as dead
 */
public record TradesSettings(List<TradeFeed> feeds, Duration silenceLimit) {
    private static final String SILENCE_LIMIT = "TICKWEAVE_SILENCE_LIMIT";
    private static final Duration SHORTEST_SILENCE_LIMIT = Duration.ofSeconds(2);

    public static TradesSettings from(Settings settings) {
        List<TradeFeed> feeds = Venues.feeds(settings);

        Duration silenceLimit = settings.duration(SILENCE_LIMIT, Duration.ofSeconds(30));
        if (silenceLimit.compareTo(SHORTEST_SILENCE_LIMIT) < 0 || silenceLimit.toDays() > 0) {
            throw new SettingException(SILENCE_LIMIT + " must be at least 2s, and less than a day");
        }
        return new TradesSettings(feeds, silenceLimit);
    }
}
