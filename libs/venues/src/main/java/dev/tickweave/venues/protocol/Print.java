package dev.tickweave.venues.protocol;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentSpec;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.market.TradeId;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * A trade as its venue gave it, not yet checked.
 *
 * @param size in the venue's own unit, which may be contracts
 * @param priced false for a print that says nothing of the market's price
 */
public record Print(
        Instrument instrument,
        TradeId id,
        BigDecimal price,
        BigDecimal size,
        @Nullable Side side,
        long timeMicros,
        boolean priced) {
    public Print(
            Instrument instrument,
            TradeId id,
            BigDecimal price,
            BigDecimal size,
            @Nullable Side side,
            long timeMicros) {
        this(instrument, id, price, size, side, timeMicros, true);
    }

    public Trade toTrade(InstrumentSpec spec, Origin origin) {
        return Trade.of(
                instrument,
                id,
                price,
                size.signum() == 0 ? size : spec.toBase(size, price),
                side,
                timeMicros,
                origin,
                priced);
    }

    /** For a size that is already in the base asset. */
    public Trade toTrade(Origin origin) {
        return Trade.of(instrument, id, price, size, side, timeMicros, origin, priced);
    }
}
