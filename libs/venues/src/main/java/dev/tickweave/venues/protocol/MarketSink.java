package dev.tickweave.venues.protocol;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentSpec;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Tick;
import dev.tickweave.core.signal.DerivativeValues;
import dev.tickweave.core.signal.Signal;

/** Where a venue's parsers put what they find, whether it came from a socket or from a file. */
public interface MarketSink {
    Origin origin();

    InstrumentSpec spec(Instrument instrument);

    void tick(Tick tick);

    void signal(Signal.AboutInstrument signal);

    /** Takes values that may come many times a minute. */
    void sample(DerivativeValues values);

    default void print(Print print) {
        tick(print.toTrade(spec(print.instrument()), origin()));
    }

    /** The venue to file something under, given the one that its format suggests. */
    default Venue venue(Venue suggested) {
        return suggested;
    }

    /** Counts something that is sound, but of no use. */
    default void skip(String kind) {}
}
