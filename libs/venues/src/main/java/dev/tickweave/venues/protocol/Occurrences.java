package dev.tickweave.venues.protocol;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentSpec;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.TradeId;
import dev.tickweave.core.signal.Liquidation;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Tells identical records apart by counting them, so that reading the same source again counts them alike. */
public final class Occurrences {
    private static final int REMEMBERED = 50_000;

    private final Map<String, Long> counts = new LinkedHashMap<>();

    /** An id for a trade that has none. */
    public TradeId idOf(
            Instrument instrument, long timeMicros, BigDecimal price, BigDecimal size, @Nullable Side side) {
        String values = describe(timeMicros, price, size, side);
        return TradeId.absent(values + ' ' + count(instrument, values));
    }

    public Liquidation liquidation(
            InstrumentSpec spec,
            long timeMicros,
            Liquidation.PositionSide position,
            BigDecimal price,
            BigDecimal size) {
        long before = count(spec.instrument(), describe(timeMicros, price, size, position));
        return new Liquidation(spec.instrument(), timeMicros, position, price, spec.toBase(size, price), before);
    }

    private static String describe(long timeMicros, BigDecimal price, BigDecimal size, @Nullable Enum<?> side) {
        return timeMicros + " " + Decimals.toPlain(price) + ' ' + Decimals.toPlain(size) + ' '
                + (side == null ? "" : side.name());
    }

    private long count(Instrument instrument, String values) {
        long before = counts.merge(instrument.key() + ' ' + values, 1L, Long::sum) - 1;
        if (counts.size() > REMEMBERED) {
            counts.remove(counts.keySet().iterator().next());
        }
        return before;
    }
}
