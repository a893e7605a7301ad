package dev.tickweave.core.market;

import java.math.BigDecimal;

/** A sampled price. It has no id, size or side, so it never counts toward a volume. */
public record Quote(Instrument instrument, BigDecimal price, long timeMicros, Origin origin) implements Tick {
    public Quote {
        Amounts.requirePositive("price", price);
    }
}
