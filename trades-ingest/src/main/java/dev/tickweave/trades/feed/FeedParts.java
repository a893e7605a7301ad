package dev.tickweave.trades.feed;

import dev.tickweave.core.time.Micros;
import dev.tickweave.trades.publishing.Publisher;
import dev.tickweave.venues.protocol.SourceHealth;
import dev.tickweave.venues.protocol.TradeFeed;
import java.time.Clock;

/**
 * What keeping one venue's feed needs.
 *
 * @param silenceLimitMicros how long a feed may show no sign of life before it counts as dead
 */
public record FeedParts(
        TradeFeed feed, Publisher publisher, SourceHealth health, Clock clock, long silenceLimitMicros) {
    long nowMicros() {
        return Micros.now(clock);
    }
}
