package dev.tickweave.forecast.training;

import dev.tickweave.forecast.inputs.Horizon;
import dev.tickweave.forecast.inputs.MarketSeries;
import dev.tickweave.forecast.inputs.Realized;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** The hours that a model of one horizon can learn from, in order. */
record Examples(Horizon horizon, List<Example> list) {
    static Examples of(MarketSeries series, List<Moment> moments, Horizon horizon) {
        return new Examples(
                horizon,
                moments.stream()
                        .flatMap(moment -> series.after(moment.timeMicros, horizon).stream()
                                .filter(Realized::canBeScored)
                                .map(outcome -> new Example(moment, outcome)))
                        .toList());
    }

    /** Those whose outcome was known by this time. */
    Examples knownAt(long micros) {
        return where(example -> example.moment().timeMicros + horizon.micros() <= micros);
    }

    Examples from(long micros) {
        return where(example -> example.moment().timeMicros >= micros);
    }

    int size() {
        return list.size();
    }

    double[] each(ToDoubleFunction<Example> value) {
        return list.stream().mapToDouble(value).toArray();
    }

    double[] losses(Predictor predictor) {
        return each(example -> example.lossOf(predictor.variance(example.moment())));
    }

    private Examples where(Predicate<Example> test) {
        return new Examples(horizon, list.stream().filter(test).toList());
    }
}
