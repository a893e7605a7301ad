package dev.tickweave.forecast;

import dev.tickweave.forecast.inputs.Horizon;
import dev.tickweave.forecast.inputs.MarketSeries;
import dev.tickweave.forecast.inputs.Realized;
import dev.tickweave.forecast.scoring.Ewma;
import dev.tickweave.forecast.scoring.LossGain;
import dev.tickweave.forecast.scoring.Qlike;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * How stored forecasts of one horizon did.
 *
 * @param live whether these were made at their hours, or afterwards; the two are never mixed
 * @param coverage the share of returns inside the network's 90% band
 */
public record Scorecard(
        Horizon horizon,
        boolean live,
        int hours,
        double loss,
        double harLoss,
        double ewmaLoss,
        LossGain overHar,
        double coverage) {
    private record Scored(double loss, double harLoss, double ewmaLoss, boolean held) {}

    /**
     * Scores against the candles as they are stored now. It leaves out the hours that training would: those whose
     * horizon has not passed, lacks over a tenth of its candles, or saw no move at all.
     */
    public static List<Scorecard> of(List<Forecast> forecasts, MarketSeries series) {
        List<Scorecard> cards = new ArrayList<>();
        for (boolean live : List.of(true, false)) {
            for (Horizon horizon : Horizon.values()) {
                List<Scored> hours = score(
                        forecasts.stream()
                                .filter(row -> row.live() == live && row.horizon() == horizon)
                                .toList(),
                        series);
                if (!hours.isEmpty()) {
                    double[] losses = each(hours, Scored::loss);
                    double[] harLosses = each(hours, Scored::harLoss);
                    cards.add(new Scorecard(
                            horizon,
                            live,
                            hours.size(),
                            Qlike.mean(losses),
                            Qlike.mean(harLosses),
                            Qlike.mean(each(hours, Scored::ewmaLoss)),
                            LossGain.of(losses, harLosses, horizon),
                            Qlike.mean(each(hours, hour -> hour.held() ? 1 : 0))));
                }
            }
        }
        return cards;
    }

    private static List<Scored> score(List<Forecast> rows, MarketSeries series) {
        Map<Long, Forecast> har = rows.stream()
                .filter(row -> row.model().equals(Forecast.HAR))
                .collect(Collectors.toMap(Forecast::madeMicros, row -> row));
        List<Scored> hours = new ArrayList<>();
        for (Forecast row : rows) {
            Forecast baseline = har.get(row.madeMicros());
            if (!row.model().equals(Forecast.NETWORK)
                    || baseline == null
                    || series.faultAt(row.madeMicros()).isPresent()) {
                continue;
            }
            series.after(row.madeMicros(), row.horizon())
                    .filter(Realized::canBeScored)
                    .ifPresent(outcome -> hours.add(new Scored(
                            Qlike.of(outcome.variance(), row.volatility() * row.volatility()),
                            Qlike.of(outcome.variance(), baseline.volatility() * baseline.volatility()),
                            Qlike.of(outcome.variance(), Ewma.variance(series.before(row.madeMicros()), row.horizon())),
                            row.p05() <= outcome.logReturn() && outcome.logReturn() <= row.p95())));
        }
        return hours;
    }

    private static double[] each(List<Scored> hours, ToDoubleFunction<Scored> value) {
        return hours.stream().mapToDouble(value).toArray();
    }
}
