package dev.tickweave.forecast.training;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.forecast.inputs.Horizon;
import java.util.List;

/**
 * An instrument's model. Nothing in it depends on when or where it was trained.
 *
 * @param untilMicros the end of the last candle that it learnt from; it forecasts only from then on
 * @param reviewedMicros the same, or when it last held its place against a newer model
 */
public record ForecastModel(
        Instrument instrument, long fromMicros, long untilMicros, long reviewedMicros, List<Fit> fits) {
    /** The part for one horizon. */
    public record Fit(Horizon horizon, Predictor network, Predictor har, Validation validation) {}

    public ForecastModel reviewedAt(long micros) {
        return new ForecastModel(instrument, fromMicros, untilMicros, micros, fits);
    }
}
