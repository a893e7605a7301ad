package dev.tickweave.forecast.scoring;

import dev.tickweave.forecast.inputs.Horizon;
import java.util.Arrays;

/**
 * How much smaller one forecast's loss is than another's, by the test of Diebold and Mariano.
 *
 * @param share of the other's loss; below zero, the loss is larger
 * @param margin half the width of the share's 95% interval; infinite where there are too few hours to tell
 */
public record LossGain(double share, double margin) {
    private static final double NORMAL_975 = 1.96;
    private static final int FEWEST_INDEPENDENT_SPANS = 5;

    /** From the losses of the same hours, in order. */
    public static LossGain of(double[] losses, double[] others, Horizon horizon) {
        int hours = losses.length;
        double[] gains = new double[hours];
        Arrays.setAll(gains, hour -> others[hour] - losses[hour]);
        double mean = Qlike.mean(gains);
        double scale = Qlike.mean(others);
        // Forecasts overlap, and errors come in spells: Newey and West's estimate allows for both.
        int lags = 24 + 2 * horizon.hours();
        if (hours < FEWEST_INDEPENDENT_SPANS * lags) {
            return new LossGain(mean / scale, Double.POSITIVE_INFINITY);
        }
        double variance = 0;
        for (int lag = 0; lag <= lags; lag++) {
            double covariance = 0;
            for (int hour = lag; hour < hours; hour++) {
                covariance += (gains[hour] - mean) * (gains[hour - lag] - mean) / hours;
            }
            variance += (lag == 0 ? 1 : 2 * (1 - lag / (lags + 1.0))) * covariance;
        }
        return new LossGain(mean / scale, NORMAL_975 * Math.sqrt(variance / hours) / scale);
    }

    /** Whether the loss is smaller by more than chance would explain. */
    public boolean isReal() {
        return share > margin;
    }

    public boolean isRealLoss() {
        return share < -margin;
    }
}
