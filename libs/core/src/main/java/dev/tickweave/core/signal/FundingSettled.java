package dev.tickweave.core.signal;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** A perpetual's funding rate, as settled at a whole minute. Longs pay a positive rate. */
public record FundingSettled(Instrument instrument, long timeMicros, BigDecimal rate) implements Signal.AboutContract {
    public FundingSettled {
        // Binance dates a settlement a few milliseconds off the hour, and not alike in every source.
        timeMicros = Micros.floor(timeMicros + Micros.MINUTE / 2, Micros.MINUTE);
    }

    public @Nullable Object[] toRow() {
        return new @Nullable Object[] {instrument.venue(), instrument.symbol(), timeMicros, rate};
    }
}
