package dev.tickweave.history.rejoin;

import dev.tickweave.core.candle.CandleColumns;
import dev.tickweave.core.candle.CandleStatus;
import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.stores.InstrumentColumns;
import dev.tickweave.history.stores.Stores;
import dev.tickweave.rules.context.Headline;
import dev.tickweave.rules.joins.ReportedImpacts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out {@code news_impact} from stored candles. It holds three days of them, so ask for days in order. */
final class StoredImpacts {
    private static final int FIRST_RETURN = Tables.NEWS_IMPACT.indexOf("return_before_5m");
    private static final int RETURNS = 4;

    private record StoredDay(
            Map<Instrument, List<MinuteSeries.StoredMinute>> minutes, Map<Instrument, List<ReportedCandle>> reports) {}

    private final Stores stores;
    private final NavigableMap<Long, StoredDay> held = new TreeMap<>();

    StoredImpacts(Stores stores) {
        this.stores = stores;
    }

    /** The rows of the articles published on this day. */
    List<@Nullable Object[]> on(long day, RowJoins joins) {
        held.headMap(day - Micros.DAY).clear();
        List<StoredDay> around = Stream.of(day - Micros.DAY, day, day + Micros.DAY)
                .map(near -> held.computeIfAbsent(near, this::read))
                .toList();
        Set<Instrument> instruments = new LinkedHashSet<>();
        around.forEach(near -> {
            instruments.addAll(near.minutes().keySet());
            instruments.addAll(near.reports().keySet());
        });
        List<@Nullable Object[]> rows = new ArrayList<>();
        for (Instrument instrument : instruments) {
            List<Headline> headlines = joins.about(instrument).publishedBetween(day, day + Micros.DAY - 1);
            if (!headlines.isEmpty()) {
                measure(instrument, headlines, around, rows);
            }
        }
        return rows;
    }

    private static void measure(
            Instrument instrument, List<Headline> headlines, List<StoredDay> around, List<@Nullable Object[]> rows) {
        MinuteSeries series = new MinuteSeries();
        Map<Width, Map<Long, ReportedCandle>> reports = new EnumMap<>(Width.class);
        for (StoredDay near : around) {
            near.minutes().getOrDefault(instrument, List.of()).forEach(series::add);
            near.reports()
                    .getOrDefault(instrument, List.of())
                    .forEach(report -> reports.computeIfAbsent(report.width(), width -> new HashMap<>())
                            .put(report.startMicros(), report));
        }
        series.addOutranked(reports.getOrDefault(Width.M1, Map.of()).values());
        for (Headline headline : headlines) {
            @Nullable Object[] row = series.impact(instrument, headline);
            if (row == null
                    || Arrays.asList(row)
                            .subList(FIRST_RETURN, FIRST_RETURN + RETURNS)
                            .contains(null)) {
                for (Map.Entry<Width, Map<Long, ReportedCandle>> width : reports.entrySet()) {
                    @Nullable
                    Object[] reported =
                            ReportedImpacts.row(instrument, headline, width.getKey(), width.getValue()::get);
                    if (reported != null) {
                        row = reported;
                        break;
                    }
                }
            }
            if (row != null) {
                rows.add(row);
            }
        }
    }

    private StoredDay read(long day) {
        StoredDay stored = new StoredDay(new HashMap<>(), new HashMap<>());
        InstrumentColumns instruments = new InstrumentColumns(Tables.CANDLES);
        stores.rows(Tables.CANDLES, day).forEach(row -> {
            if (CandleColumns.width(row) == Width.M1 && CandleColumns.status(row) != CandleStatus.REPORTED) {
                stored.minutes()
                        .computeIfAbsent(instruments.of(row), unused -> new ArrayList<>())
                        .add(MinuteSeries.StoredMinute.of(row));
            }
        });
        stores.rows(Tables.REPORTED_CANDLES, day).forEach(row -> {
            ReportedCandle report = ReportedCandle.ofRow(row);
            if (ReportedImpacts.WIDTHS.contains(report.width())) {
                stored.reports()
                        .computeIfAbsent(report.instrument(), unused -> new ArrayList<>())
                        .add(report);
            }
        });
        return stored;
    }
}
