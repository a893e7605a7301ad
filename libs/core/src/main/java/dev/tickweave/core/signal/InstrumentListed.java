package dev.tickweave.core.signal;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentSpec;

/**
 * What the venue's list, or the user, says that an instrument is. It outranks what its symbol suggests.
 *
 * @param knownMicros when the list was fetched; zero if it came from a file
 */
public record InstrumentListed(InstrumentSpec spec, long knownMicros) implements Signal.AboutContract {
    @Override
    public Instrument instrument() {
        return spec.instrument();
    }

    @Override
    public long timeMicros() {
        return knownMicros;
    }
}
