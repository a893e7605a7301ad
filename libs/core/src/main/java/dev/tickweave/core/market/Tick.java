package dev.tickweave.core.market;

import java.math.BigDecimal;

/** A record of {@code trades_topic}: a price at a time. */
public sealed interface Tick permits Trade, Quote {
    Instrument instrument();

    BigDecimal price();

    /** The venue's time. */
    long timeMicros();

    Origin origin();
}
