package dev.tickweave.forecast.scoring;

import dev.tickweave.forecast.inputs.Horizon;
import dev.tickweave.forecast.inputs.Lookback;
import dev.tickweave.forecast.inputs.MarketSeries;

/** The simplest baseline: each hour's variance weighs 0.94 of the next one's, as in RiskMetrics, over a week. */
public final class Ewma {
    private static final double MEMORY = 0.94;
    private static final int HOURS = 168;

    private Ewma() {}

    public static double variance(Lookback past, Horizon horizon) {
        double sum = 0;
        double weights = 0;
        double weight = 1;
        for (int ago = 0; ago < HOURS; ago++) {
            sum += weight * past.earlier(ago * MarketSeries.HOUR).variance(MarketSeries.HOUR);
            weights += weight;
            weight *= MEMORY;
        }
        return sum / weights * horizon.steps();
    }
}
