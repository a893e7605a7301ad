package dev.tickweave.venues.protocol;

import dev.tickweave.core.market.Instrument;
import java.net.URI;
import java.util.List;
import java.util.Optional;

/** A venue, as the settings describe it. Reconnecting, buffering, watching and retrying are done for it. */
public interface TradeFeed {
    /** The venue's name in tables, in lower case. */
    String name();

    List<Instrument> instruments();

    Hosts hosts();

    /** Where to connect now. */
    URI socketUrl();

    /** Begins the exchange on a socket that has just opened. */
    Conversation open(FeedListener listener, long nowMicros);

    /** Whether frames come even when nothing trades. If so, only frames prove a socket alive; if not, pongs do too. */
    default boolean hasHeartbeats() {
        return false;
    }

    /** Past trades, where the venue has them. */
    default Optional<TradeHistory> history(RestApi rest) {
        return Optional.empty();
    }
}
