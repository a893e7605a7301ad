package dev.tickweave.forecast.training;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A curve, scaled to be unbiased over its training hours, with the band that held their returns.
 *
 * @param p05 the 5th percentile of the return, as a multiple of the forecast volatility
 */
public record Predictor(VarianceCurve curve, double scale, double p05, double p50, double p95) {
    static Predictor calibrate(VarianceCurve curve, Examples examples) {
        double[] raw = examples.each(example -> curve.at(example.moment()));
        List<Example> list = examples.list();
        double scale = IntStream.range(0, raw.length)
                .mapToDouble(i -> list.get(i).outcome().variance() / raw[i])
                .average()
                .orElseThrow();
        double[] returns = IntStream.range(0, raw.length)
                .mapToDouble(i -> list.get(i).outcome().logReturn() / Math.sqrt(scale * raw[i]))
                .sorted()
                .toArray();
        return new Predictor(curve, scale, percentile(returns, 5), percentile(returns, 50), percentile(returns, 95));
    }

    /** The expected realized variance. */
    public double variance(Moment moment) {
        return scale * curve.at(moment);
    }

    boolean bandHolds(Example example) {
        double multiple = example.outcome().logReturn() / Math.sqrt(variance(example.moment()));
        return p05 <= multiple && multiple <= p95;
    }

    private static double percentile(double[] sorted, int percent) {
        return sorted[(sorted.length - 1) * percent / 100];
    }
}
