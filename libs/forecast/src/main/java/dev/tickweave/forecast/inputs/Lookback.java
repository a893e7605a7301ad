package dev.tickweave.forecast.inputs;

import static java.util.Objects.requireNonNull;

import dev.tickweave.forecast.inputs.MarketSeries.Quantity;
import dev.tickweave.history.features.FeatureRow;
import java.util.List;
import java.util.Map;

/**
 * The steps of a series up to one moment. Each window is summed anew, so that its value is the same to the last bit
 * however much of the past was read.
 */
public final class Lookback {
    /** Added before a logarithm, since a price can stand still: the square of a return of 0.001%. */
    private static final double LEAST_VARIANCE = 1e-10;

    private final List<FeatureRow> rows;
    private final Map<Quantity, double[]> quantities;
    private final int end;

    Lookback(List<FeatureRow> rows, Map<Quantity, double[]> quantities, int end) {
        this.rows = rows;
        this.quantities = quantities;
        this.end = end;
    }

    public long timeMicros() {
        return row(0).timeMicros();
    }

    /** The mean squared return of the last steps. */
    public double variance(int steps) {
        return mean(Quantity.SQUARED_RETURN, steps);
    }

    public double logVariance(int steps) {
        return logOf(variance(steps));
    }

    /** The view from some steps earlier. */
    public Lookback earlier(int steps) {
        return new Lookback(rows, quantities, end - steps);
    }

    static double logOf(double variance) {
        return StrictMath.log(variance + LEAST_VARIANCE);
    }

    /** The latest row is zero steps ago. */
    FeatureRow row(int stepsAgo) {
        return rows.get(end - 1 - stepsAgo);
    }

    double sum(Quantity quantity, int steps) {
        double[] values = requireNonNull(quantities.get(quantity));
        double sum = 0;
        for (int step = Math.max(0, end - steps); step < end; step++) {
            sum += values[step];
        }
        return sum;
    }

    /** Over as many of those steps as there are. */
    double mean(Quantity quantity, int steps) {
        return sum(quantity, steps) / Math.min(steps, end);
    }
}
