package dev.tickweave.forecast.training;

import dev.tickweave.forecast.inputs.Lookback;
import dev.tickweave.forecast.inputs.NetworkInputs;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Everything that a forecast at one hour is made from. A class and not a record, as it holds arrays. */
public final class Moment {
    private static final int[] HAR_WINDOWS = {1, 12, 72, 288, 2_016};

    final long timeMicros;
    final NetworkInputs source;
    final double[] networkInputs;
    /** A one for the intercept, then the log variance of each window. */
    final double[] harInputs;

    public Moment(Lookback past) {
        timeMicros = past.timeMicros();
        source = new NetworkInputs(past);
        networkInputs = source.all();
        harInputs = DoubleStream.concat(
                        DoubleStream.of(1), IntStream.of(HAR_WINDOWS).mapToDouble(past::logVariance))
                .toArray();
    }
}
