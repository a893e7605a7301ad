package dev.tickweave.venues.protocol;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentKind;
import dev.tickweave.core.market.InstrumentSpec;
import java.net.URI;
import java.util.List;
import java.util.Optional;

/** A venue, as the settings describe it. Reconnecting, buffering, watching and retrying are done for it. */
public interface TradeFeed {
    Venue venue();

    default String name() {
        return venue().name();
    }

    /** What is known of an instrument now. Safe for any thread. */
    default InstrumentSpec spec(Instrument instrument) {
        return venue().describe(instrument);
    }

    default List<Instrument> perpetuals() {
        return instruments().stream()
                .filter(each -> spec(each).kind() == InstrumentKind.PERPETUAL)
                .toList();
    }

    /** What the venue means by refusing a socket with this status, where that is known. */
    default Optional<String> explain(int status) {
        return Optional.empty();
    }

    /** What must be asked for again and again, since no socket carries it. */
    default List<RestPoll> polls(RestApi rest) {
        return List.of();
    }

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
