package dev.tickweave.history.repair;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.candle.CandleColumns;
import dev.tickweave.core.candle.CandleStatus;
import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.stores.DayProgress;
import dev.tickweave.history.stores.IdSet;
import dev.tickweave.history.stores.RawColumns;
import dev.tickweave.history.stores.RowKeys;
import dev.tickweave.history.stores.RowSpool;
import dev.tickweave.history.stores.Stores;
import dev.tickweave.lake.RowSource;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import org.jspecify.annotations.Nullable;

/**
 * Mends {@code raw_trades}, from which all else is then worked out. A record that was stored twice is kept once, and a
 * trade that only {@code enriched_trades} still has, in either store, is put back. A whole candle whose trades are gone
 * for good is all that is left of them, so it is kept as a reported one.
 */
final class TradeRecord {
    private static final Table RAW = Tables.RAW_TRADES;
    private static final Table ENRICHED = Tables.ENRICHED_TRADES;

    /** The partition of a trade that was put back, whose place in Kafka is not known. */
    private static final long NO_PARTITION = -1;

    /** For each column of a raw trade, the enriched trade's column of that name, or -1. */
    private static final int[] FROM_ENRICHED =
            RAW.columns().stream().mapToInt(ENRICHED.columns()::indexOf).toArray();

    private final Stores stores;
    private long candlesWithoutTrades;

    TradeRecord(Stores stores) {
        this.stores = stores;
    }

    void mend(DayProgress progress) {
        NavigableSet<Long> days = stores.days(RAW, ENRICHED, Tables.CANDLES);
        days.addAll(stores.warehouseDays(ENRICHED));
        days.addAll(stores.warehouseDays(Tables.CANDLES));
        days.removeIf(day -> day < stores.retainedFromMicros());
        progress.forEach("Gathering trades", days, day -> keepCandlesWithoutTrades(day, mendTrades(day)));
    }

    long candlesWithoutTrades() {
        return candlesWithoutTrades;
    }

    private StoredIds mendTrades(long day) {
        StoredIds ids = new StoredIds();
        RowSource raw = stores.rows(RAW, day);
        raw.forEach(ids::add);
        try (RowSpool recovered = stores.newSpool(RAW)) {
            stores.rows(ENRICHED, day)
                    .followedBy(stores.warehouseRows(ENRICHED, day))
                    .map(TradeRecord::asRaw)
                    .filter(ids::add)
                    .forEach(row -> recovered.add(day, row));
            stores.replace(RAW, day, eachRecordOnce(raw).followedBy(recovered.rows(day)));
        }
        return ids;
    }

    private void keepCandlesWithoutTrades(long day, StoredIds ids) {
        Table reports = Tables.REPORTED_CANDLES;
        RowKeys keys = new RowKeys(reports);
        Map<Long, @Nullable Object[]> kept = new LinkedHashMap<>();
        stores.rows(Tables.CANDLES, day)
                .followedBy(stores.warehouseRows(Tables.CANDLES, day))
                .filter(row -> CandleColumns.status(row) == CandleStatus.REPORTED
                        || (CandleColumns.status(row).isWhole() && !ids.hasTradesOf(row)))
                .forEach(row -> kept.putIfAbsent(keys.of(row), row));
        RowSource stored = stores.rows(reports, day);
        stored.forEach(row -> kept.remove(keys.of(row)));
        if (!kept.isEmpty()) {
            candlesWithoutTrades += kept.values().stream()
                    .filter(row -> CandleColumns.status(row).isWhole())
                    .count();
            RowSource candles = kept.values()::forEach;
            stores.replace(
                    reports,
                    day,
                    stored.followedBy(
                            candles.map(row -> ReportedCandle.ofRow(row).toRow())));
        }
    }

    /** The Kafka timestamp tells apart the offsets of a topic that was made anew. */
    private static RowSource eachRecordOnce(RowSource raw) {
        return each -> {
            Map<List<Object>, IdSet> offsets = new HashMap<>();
            raw.filter(row -> {
                        long partition = (Long) requireNonNull(row[RawColumns.PARTITION]);
                        long offset = (Long) requireNonNull(row[RawColumns.OFFSET]);
                        long second = Micros.floor((Long) requireNonNull(row[RawColumns.SENT]), Micros.SECOND);
                        return partition == NO_PARTITION
                                || offsets.computeIfAbsent(List.of(partition, second), unused -> new IdSet())
                                        .add(offset, offset);
                    })
                    .forEach(each);
        };
    }

    private static @Nullable Object[] asRaw(@Nullable Object[] trade) {
        @Nullable Object[] row = new Object[FROM_ENRICHED.length];
        for (int i = 0; i < row.length; i++) {
            row[i] = FROM_ENRICHED[i] < 0 ? null : trade[FROM_ENRICHED[i]];
        }
        row[RawColumns.ORIGIN] = Origin.REPLAY.label();
        row[RawColumns.SENT] = row[RawColumns.TIME];
        row[RawColumns.PARTITION] = NO_PARTITION;
        row[RawColumns.OFFSET] = row[RawColumns.ID];
        return row;
    }
}
