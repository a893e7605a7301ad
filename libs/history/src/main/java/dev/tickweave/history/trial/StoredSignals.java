package dev.tickweave.history.trial;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.json.Labels;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.signal.DerivativeValues;
import dev.tickweave.core.signal.FundingSettled;
import dev.tickweave.core.signal.Liquidation;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.table.Tables;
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

/** Reads a contract's funding rates and liquidations back as the signals that brought them. */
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
