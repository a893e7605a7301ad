package dev.tickweave.history.market;

import dev.tickweave.core.candle.CandleStatus;
import java.util.Comparator;

/**
 * A stored candle in doubles.
 *
 * @param volume NaN where the candle has none, as one built from quotes
 * @param status the label of a {@link CandleStatus}
 */
public record PriceBar(
        long startMicros,
        long endMicros,
        double open,
        double high,
        double low,
        double close,
        double volume,
        String status) {
    /** Of several that start together, the narrowest is first. */
    public static final Comparator<PriceBar> BY_START =
            Comparator.comparingLong(PriceBar::startMicros).thenComparingLong(PriceBar::endMicros);

    public long widthMicros() {
        return endMicros - startMicros;
    }

    public CandleStatus candleStatus() {
        return CandleStatus.of(status);
    }

    /** Whether trade ids prove that nothing was traded between the candle before this one and this one. */
    public boolean followsWithoutLoss() {
        return candleStatus().isWhole();
    }
}
