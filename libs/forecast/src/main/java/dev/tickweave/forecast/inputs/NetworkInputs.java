package dev.tickweave.forecast.inputs;

import static dev.tickweave.forecast.inputs.MarketSeries.DAY;
import static dev.tickweave.forecast.inputs.MarketSeries.HOUR;
import static dev.tickweave.forecast.inputs.MarketSeries.MONTH;
import static dev.tickweave.forecast.inputs.MarketSeries.WEEK;

import dev.tickweave.forecast.inputs.MarketSeries.Quantity;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What the network sees at one moment. Nearly every input is a ratio to the recent past, so that it means the same at
 * any price, and after a lasting change in volume or in the number of feeds. An input that is unknown is NaN.
 *
 * <p>Stored models rest on the order and meaning of these inputs: a change here needs a new format of model.
 */
public final class NetworkInputs {
    /** Keeps a ratio finite when a window has no volume: a share of the week's mean. */
    private static final double VOLUME_FLOOR = 0.02;

    private final Lookback past;
    private final double level;

    public NetworkInputs(Lookback past) {
        this.past = past;
        this.level = (past.logVariance(DAY) + past.logVariance(WEEK)) / 2;
    }

    /** The usual variance of late over a horizon. The network forecasts a multiple of it. */
    public double usualVariance(Horizon horizon) {
        return StrictMath.exp(level) * horizon.steps();
    }

    /** The inputs of every group, in the order of the groups. */
    public double[] all() {
        return Arrays.stream(InputGroup.values()).flatMapToDouble(this::of).toArray();
    }

    /** The group of each of {@link #all}. */
    public List<InputGroup> groups() {
        return Arrays.stream(InputGroup.values())
                .flatMap(group -> of(group).mapToObj(input -> group))
                .toList();
    }

    private DoubleStream of(InputGroup group) {
        return switch (group) {
            case VOLATILITY ->
                join(
                        DoubleStream.of(level),
                        relative(past::variance, 3, HOUR, 3 * HOUR, 6 * HOUR, DAY, 3 * DAY, MONTH),
                        relative(steps -> squaredMean(Quantity.ABSOLUTE_RETURN, steps), HOUR, DAY, WEEK));
            case RETURNS ->
                join(
                        IntStream.of(HOUR, DAY, WEEK).mapToDouble(this::trend),
                        IntStream.of(HOUR, 6 * HOUR, DAY).mapToDouble(steps -> Math.abs(trend(steps))));
            case RANGES ->
                join(
                        relative(steps -> past.mean(Quantity.SQUARED_RANGE, steps), 1, 3, HOUR, 6 * HOUR, DAY),
                        relative(steps -> squaredMean(Quantity.RANGE, steps), 6, 3 * HOUR, DAY),
                        channel(DAY),
                        channel(WEEK));
            case VOLUME ->
                DoubleStream.of(
                        volume(1, HOUR), volume(3, DAY), volume(HOUR, DAY), volume(6 * HOUR, DAY), volume(DAY, WEEK));
            case CALENDAR -> CalendarInputs.at(past.timeMicros());
            case HEADLINES ->
                DoubleStream.of(buzz(3), buzz(HOUR), buzz(6 * HOUR), buzz(DAY), sentiment(HOUR), sentiment(DAY));
            case MACRO ->
                DoubleStream.of(
                        StrictMath.log1p(past.sum(Quantity.RELEASES, HOUR)),
                        StrictMath.log1p(past.sum(Quantity.RELEASES, DAY)),
                        macroChange(DAY),
                        macroChange(WEEK - 1));
            case FUNDING ->
                DoubleStream.of(
                        past.row(0).fundingRate(),
                        Math.abs(past.row(0).fundingRate()),
                        StrictMath.log(
                                past.row(0).openInterest() / past.row(DAY).openInterest()));
        };
    }

    private DoubleStream relative(IntToDoubleFunction variance, int... windows) {
        return IntStream.of(windows).mapToDouble(steps -> Lookback.logOf(variance.applyAsDouble(steps)) - level);
    }

    /** A measure of variance that one jump sways less. */
    private double squaredMean(Quantity quantity, int steps) {
        double mean = past.mean(quantity, steps);
        return mean * mean;
    }

    /** The return, in standard deviations. */
    private double trend(int steps) {
        return past.sum(Quantity.RETURN, steps)
                / Math.sqrt(steps * StrictMath.exp(past.logVariance(Math.max(steps, DAY))));
    }

    /** Where the price stands between its lowest and highest close, and how far apart those are. */
    private DoubleStream channel(int steps) {
        double low = Double.POSITIVE_INFINITY;
        double high = 0;
        for (int ago = 0; ago < steps; ago++) {
            low = Math.min(low, past.row(ago).close());
            high = Math.max(high, past.row(ago).close());
        }
        double width = StrictMath.log(high / low);
        double place = 2 * StrictMath.log(past.row(0).close() / low) / width - 1;
        return DoubleStream.of(place, place * place, Lookback.logOf(width * width / steps) - level);
    }

    private double volume(int recent, int usual) {
        double floor = VOLUME_FLOOR * past.mean(Quantity.VOLUME, WEEK);
        return StrictMath.log(
                (past.mean(Quantity.VOLUME, recent) + floor) / (past.mean(Quantity.VOLUME, usual) + floor));
    }

    /** How many more headlines there were than is usual this week. */
    private double buzz(int steps) {
        return StrictMath.log1p(past.sum(Quantity.HEADLINES, steps))
                - StrictMath.log1p(past.mean(Quantity.HEADLINES, WEEK) * steps);
    }

    /** Shrunk towards neutral where there are few headlines. */
    private double sentiment(int steps) {
        return past.sum(Quantity.SENTIMENT, steps) / (past.sum(Quantity.HEADLINES, steps) + 1);
    }

    /** The largest relative change of any indicator, so that a model does not depend on which are recorded. */
    private double macroChange(int steps) {
        List<Double> now = past.row(0).macro();
        List<Double> then = past.row(steps).macro();
        return IntStream.range(0, now.size())
                .mapToDouble(i -> Math.abs(now.get(i) - then.get(i)) / (Math.abs(now.get(i)) + Math.abs(then.get(i))))
                .filter(Double::isFinite)
                .max()
                .orElse(Double.NaN);
    }

    private static DoubleStream join(DoubleStream... parts) {
        return Stream.of(parts).flatMapToDouble(part -> part);
    }
}
