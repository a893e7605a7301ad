package dev.tickweave.history.features;

import dev.tickweave.core.candle.CandleStatus;
import java.util.List;

/**
 * One step, which ends at {@code timeMicros}. A number that is not known is NaN.
 *
 * @param logReturn from the last close before the step to its own
 * @param realizedVolatility the root of the sum of its squared five-minute log returns; NaN from wider candles
 * @param sentiment the mean score of the headlines that became known in it
 * @param releaseCount how often an indicator got a new value in it
 * @param status the weakest {@link CandleStatus} of its candles, or {@link #MISSING}
 * @param macro in the order of {@link Features#indicators}
 */
public record FeatureRow(
        long timeMicros,
        double open,
        double high,
        double low,
        double close,
        double logReturn,
        double realizedVolatility,
        double volume,
        int newsCount,
        double sentiment,
        int releaseCount,
        String status,
        List<Double> macro,
        double fundingRate,
        double openInterest) {
    /** The step has no candle, and nothing proves that it had no trade. Its prices repeat the last close. */
    public static final String MISSING = "missing";

    /** Whether trade ids or the venue vouch for all of the step. */
    public boolean isWhole() {
        return !status.equals(MISSING) && StepPrices.isVouchedFor(CandleStatus.of(status));
    }
}
