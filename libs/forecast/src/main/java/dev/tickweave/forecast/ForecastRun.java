package dev.tickweave.forecast;

import dev.tickweave.core.time.Micros;
import dev.tickweave.forecast.inputs.InputFault;
import dev.tickweave.forecast.inputs.Lookback;
import dev.tickweave.forecast.inputs.MarketSeries;
import dev.tickweave.forecast.training.ForecastModel;
import dev.tickweave.forecast.training.Moment;
import dev.tickweave.forecast.training.Predictor;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/**
 * The rows to store so that {@code forecasts} has some hours of one model, and every outcome that is known. The command
 * and the live service both work through this.
 *
 * @param rows those that are new or have changed
 * @param hours how many of the hours have a forecast afterwards
 * @param skipped the hours that have none, by the reason
 */
public record ForecastRun(List<Forecast> rows, int hours, Map<InputFault, List<Long>> skipped) {
    /**
     * Works out the rows, and stores nothing.
     *
     * @param stored the rows of these hours, and any others whose outcomes should be brought up to date. A live one is
     *     the record of what was said at the time, and is never replaced
     */
    public static ForecastRun of(
            ForecastModel model, MarketSeries series, LongStream hours, boolean live, List<Forecast> stored) {
        Map<Long, List<Forecast>> byHour =
                stored.stream().collect(Collectors.groupingBy(Forecast::madeMicros, TreeMap::new, Collectors.toList()));
        Map<InputFault, List<Long>> skipped = new EnumMap<>(InputFault.class);
        int covered = 0;
        for (long hour : hours.toArray()) {
            if (hour < model.untilMicros()) {
                throw new IllegalArgumentException("The model has learnt what followed " + Micros.toIso(hour));
            }
            if (byHour.getOrDefault(hour, List.of()).stream().noneMatch(Forecast::live)) {
                Optional<InputFault> fault = series.faultAt(hour);
                if (fault.isPresent()) {
                    skipped.computeIfAbsent(fault.get(), unused -> new ArrayList<>())
                            .add(hour);
                    continue;
                }
                byHour.put(hour, make(model, series.before(hour), live));
            }
            covered++;
        }
        Set<Forecast> unchanged = new HashSet<>(stored);
        List<Forecast> rows = byHour.values().stream()
                .flatMap(List::stream)
                .map(row -> series.after(row.madeMicros(), row.horizon())
                        .map(row::with)
                        .orElse(row))
                .filter(row -> !unchanged.contains(row))
                .toList();
        return new ForecastRun(rows, covered, skipped);
    }

    private static List<Forecast> make(ForecastModel model, Lookback past, boolean live) {
        Moment moment = new Moment(past);
        List<Forecast> rows = new ArrayList<>();
        for (ForecastModel.Fit fit : model.fits()) {
            for (String name : List.of(Forecast.NETWORK, Forecast.HAR)) {
                Predictor predictor = name.equals(Forecast.HAR) ? fit.har() : fit.network();
                double volatility = Math.sqrt(predictor.variance(moment));
                rows.add(new Forecast(
                        model.instrument(),
                        past.timeMicros(),
                        fit.horizon(),
                        name,
                        volatility,
                        volatility * predictor.p05(),
                        volatility * predictor.p50(),
                        volatility * predictor.p95(),
                        null,
                        null,
                        live,
                        model.untilMicros()));
            }
        }
        return rows;
    }
}
