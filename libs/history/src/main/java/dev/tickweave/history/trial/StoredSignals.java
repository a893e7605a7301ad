package dev.tickweave.history.trial;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.json.Labels;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.signal.DerivativeValues;
import dev.tickweave.core.signal.FundingSettled;
import dev.tickweave.core.signal.Liquidation;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.market.Gauge;
import dev.tickweave.history.market.LakeHistory;
import dev.tickweave.history.market.MarketHistory;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.RowFilter;
import dev.tickweave.rules.alerts.custom.AlertRule;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads funding rates, liquidations and forecasts back as the signals that brought them. */
final class StoredSignals {
    private StoredSignals() {}

    /** Those that the rules need, in time order. */
    static List<Signal.AboutContract> of(
            LakeReader lake, Instrument instrument, List<AlertRule> rules, long from, long to) {
        List<Signal.AboutContract> signals = new ArrayList<>();
        if (rules.stream().anyMatch(rule -> rule.needs(AlertRule.Trigger.FUNDING))) {
            MarketHistory history = new LakeHistory(lake, instrument);
            history.readings(
                    Gauge.SETTLED_FUNDING,
                    from,
                    to,
                    rate -> signals.add(
                            new FundingSettled(instrument, rate.timeMicros(), BigDecimal.valueOf(rate.value()))));
            history.readings(
                    Gauge.RUNNING_FUNDING,
                    from,
                    to,
                    rate -> signals.add(new DerivativeValues(
                            instrument, rate.timeMicros(), null, null, BigDecimal.valueOf(rate.value()), null, null)));
        }
        if (rules.stream().anyMatch(rule -> rule.needs(AlertRule.Trigger.LIQUIDATION))) {
            List<String> columns = List.of("venue", "time", "position", "price", "quantity");
            RowFilter filter = new RowFilter(instrument.symbol(), from, to);
            lake.table(Tables.LIQUIDATIONS.name())
                    .ifPresent(table -> table.select(columns, filter, "time", row -> {
                        if (instrument.venue().equals(row[0])) {
                            signals.add(liquidation(instrument, row, signals.size()));
                        }
                    }));
        }
        signals.sort(Comparator.comparingLong(Signal.AboutContract::timeMicros));
        return signals;
    }

    /** The network's bands, in time order. */
    static List<Signal.Band> bands(LakeReader lake, Instrument instrument, long from, long to) {
        List<Signal.Band> bands = new ArrayList<>();
        List<String> columns = List.of("venue", "model", "made_at", "horizon", "return_p05", "return_p95");
        RowFilter filter = new RowFilter(instrument.symbol(), from, to);
        lake.table(Tables.FORECASTS.name())
                .ifPresent(table -> table.select(columns, filter, "made_at", row -> {
                    if (instrument.venue().equals(row[0]) && "network".equals(row[1])) {
                        bands.add(new Signal.Band(
                                instrument,
                                (Long) requireNonNull(row[2]),
                                Micros.of(Settings.parseDuration((String) requireNonNull(row[3]))),
                                (Double) requireNonNull(row[4]),
                                (Double) requireNonNull(row[5])));
                    }
                }));
        bands.sort(Comparator.comparingLong(Signal.Band::madeMicros));
        return bands;
    }

    private static Liquidation liquidation(Instrument instrument, @Nullable Object[] row, int number) {
        return new Liquidation(
                instrument,
                (Long) requireNonNull(row[1]),
                Labels.parse("position", (String) requireNonNull(row[2]), Liquidation.PositionSide.values()),
                (BigDecimal) requireNonNull(row[3]),
                (BigDecimal) requireNonNull(row[4]),
                number);
    }
}
