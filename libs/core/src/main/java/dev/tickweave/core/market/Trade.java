package dev.tickweave.core.market;

import dev.tickweave.core.refusal.Refusal;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * One trade, or an aggregate of the trades {@code id} to {@code lastId}, which share a price and a side.
 *
 * @param side the aggressor's, or null where the producer did not say
 */
public record Trade(
        Instrument instrument,
        long id,
        long lastId,
        BigDecimal price,
        BigDecimal quantity,
        @Nullable Side side,
        long timeMicros,
        Origin origin)
        implements Tick {
    private static final long MAX_AGGREGATE = 1_000_000;

    public Trade {
        Amounts.requirePositive("price", price);
        Amounts.requirePositive("quantity", quantity);
        Amounts.requireSummable(price, quantity);
        if (id < 0 || id == Long.MAX_VALUE) {
            throw Refusal.OUT_OF_RANGE.because("trade_id " + id + " is out of range");
        }
        if (lastId < id || lastId - id >= MAX_AGGREGATE || lastId == Long.MAX_VALUE) {
            throw Refusal.OUT_OF_RANGE.because("last_trade_id " + lastId + " does not follow trade_id " + id);
        }
    }

    /** How many trades this stands for. */
    public long count() {
        return lastId - id + 1;
    }
}
