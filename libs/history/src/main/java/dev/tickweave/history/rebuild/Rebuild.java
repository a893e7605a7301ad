package dev.tickweave.history.rebuild;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.core.time.Times;
import dev.tickweave.history.rejoin.StoredContext;
import dev.tickweave.history.stores.DayProgress;
import dev.tickweave.history.stores.Days;
import dev.tickweave.history.stores.InstrumentColumns;
import dev.tickweave.history.stores.RowKeys;
import dev.tickweave.history.stores.RowSpool;
import dev.tickweave.history.stores.Stores;
import dev.tickweave.lake.RowSource;
import dev.tickweave.rules.alerts.AlertSettings;
import dev.tickweave.rules.market.OfflineMarket;
import dev.tickweave.rules.task.Address;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Feeds the lake's {@code raw_trades} and {@code reported_candles} through the enricher's own rules. What comes out
 * replaces the instruments' trades, candles and holes, and the enricher's memory of them. Pairs and impacts are left to
 * the rejoin that must follow. Use each instance once.
 */
public final class Rebuild {
    private static final int REPORTS_PER_SIGNAL = 500;

    private final Stores stores;
    private final StoredContext context;
    private final RebuildScope scope;
    private final long nowMicros;
    private final RebuiltCandles candles;
    private final RebuiltHoles holes;
    private final Map<String, byte[]> refills = new HashMap<>();
    private final Days changed = new Days();

    /** Where the rules' rows wait, by table name and in buckets of a day. */
    private final Map<String, RowSpool> spools = new HashMap<>();

    public Rebuild(Stores stores, StoredContext context, RebuildScope scope, long nowMicros) {
        this.stores = stores;
        this.context = context;
        this.scope = scope;
        this.nowMicros = nowMicros;
        this.candles = new RebuiltCandles(scope, stores.retainedFromMicros(), nowMicros);
        this.holes = new RebuiltHoles(stores.rows(Tables.GAPS, Stores.UNDATED), scope, stores.retainedFromMicros());
    }

    public void run(EnricherMemory memory, AlertSettings alerts, DayProgress progress) {
        OfflineMarket market = new OfflineMarket(memory.journals(), scope.instruments(), alerts, this::take, nowMicros);
        try {
            Stream.of(Tables.CANDLES, Tables.ALERTS, Tables.DEAD_LETTERS, Tables.INSTRUMENTS)
                    .forEach(table -> spools.put(table.name(), stores.newSpool(table)));

            NavigableSet<Long> days = stores.days(Tables.RAW_TRADES, Tables.REPORTED_CANDLES, Tables.ENRICHED_TRADES);
            days.removeIf(day -> !scope.fedDays().test(day));
            AcceptedTicks ticks = new AcceptedTicks(stores, days);
            progress.forEach("Working out trades", days, day -> {
                if (day >= stores.retainedFromMicros()) {
                    feedTrades(day, ticks, market);
                }
                feedReports(day, market);
                stores.commitIfDue();
            });
            holes.signals().forEach(market::signal);
            market.finish();
            storeCandles(progress);
            stores.replace(Tables.GAPS, Stores.UNDATED, holes.rows());
            addMissing(Tables.ALERTS, this::wasLost);
            addMissing(Tables.DEAD_LETTERS, row -> true);
            addMissing(Tables.INSTRUMENTS, row -> true);
        } finally {
            spools.values().forEach(RowSpool::close);
        }
        market.changes(/* keepRules= */ scope.isRepair()).forEach(memory::write);
        memory.replaceHoles(key -> scope.instruments().test(instrumentOfHole(key)), refills);
    }

    private void feedTrades(long day, AcceptedTicks ticks, OfflineMarket market) {
        Table table = Tables.ENRICHED_TRADES;
        try (RowSpool trades = stores.newSpool(table)) {
            if (scope.tradeDays().test(day)) {
                spools.put(table.name(), trades);
            }
            ticks.forEach(day, scope.rowsOf(Tables.RAW_TRADES), market::add);
            candles.heartbeats(stores.rows(Tables.CANDLES, day)).forEach(market::signal);
            market.endDay(day);
            if (spools.remove(table.name()) != null) {
                RowSource others =
                        stores.rows(table, day).filter(scope.rowsOf(table).negate());
                if (stores.replace(table, day, others.followedBy(context.on(day).trades(trades.rows(day))))) {
                    changed.add(day, day + Micros.DAY);
                }
            }
        }
    }

    private void feedReports(long day, OfflineMarket market) {
        Map<Instrument, List<ReportedCandle>> reports = new LinkedHashMap<>();
        stores.rows(Tables.REPORTED_CANDLES, day)
                .filter(scope.rowsOf(Tables.REPORTED_CANDLES))
                .forEach(row -> {
                    ReportedCandle report = ReportedCandle.ofRow(row);
                    reports.computeIfAbsent(report.instrument(), unused -> new ArrayList<>())
                            .add(report);
                });
        reports.forEach((instrument, all) -> {
            for (int from = 0; from < all.size(); from += REPORTS_PER_SIGNAL) {
                market.signal(new Signal.Reported(
                        instrument, all.subList(from, Math.min(all.size(), from + REPORTS_PER_SIGNAL))));
            }
        });
    }

    /** A candle's last word may come with a trade of much later, so none is stored before all are fed. */
    private void storeCandles(DayProgress progress) {
        RowSpool spool = requireNonNull(spools.get(Tables.CANDLES.name()));
        NavigableSet<Long> days = stores.days(Tables.CANDLES);
        days.addAll(spool.buckets());
        days.removeIf(day -> !scope.fedDays().test(day));
        progress.forEach("Working out candles", days, day -> {
            List<@Nullable Object[]> rows = candles.merge(
                    stores.rows(Tables.CANDLES, day), context.on(day).candles(spool.rows(day)));
            if (stores.replace(Tables.CANDLES, day, rows::forEach)) {
                changed.add(day, day + Micros.DAY);
            }
        });
    }

    /** Other alerts stay as they were raised, under the thresholds of their time. */
    private boolean wasLost(@Nullable Object[] alert) {
        Table table = Tables.ALERTS;
        long time = (Long) requireNonNull(alert[table.indexOf("event_time")]);
        if (!"feed_gap".equals(alert[table.indexOf("alert_type")])) {
            return scope.isRepair() && changed.test(time);
        }
        JsonNode hole = Json.readStored((String) requireNonNull(alert[table.indexOf("evidence")]));
        long from = Times.parse("from_time", hole.path("from_time").asText());
        return holes.has(
                        new InstrumentColumns(table).of(alert),
                        hole.path("first_id").asLong())
                && (scope.isRepair() ? changed.test(from) || changed.test(time) : scope.forgets(from, time));
    }

    private void addMissing(Table table, Predicate<@Nullable Object[]> wanted) {
        RowSpool spool = requireNonNull(spools.get(table.name()));
        RowKeys keys = new RowKeys(table);
        Map<Long, @Nullable Object[]> missing = new LinkedHashMap<>();
        spool.buckets().forEach(day -> spool.rows(day).filter(wanted).forEach(row -> missing.put(keys.of(row), row)));
        RowSource stored = stores.rows(table, Stores.UNDATED);
        stored.forEach(row -> missing.remove(keys.of(row)));
        if (!missing.isEmpty()) {
            stores.replace(table, Stores.UNDATED, stored.followedBy(missing.values()::forEach));
        }
    }

    private void take(Address address, byte @Nullable [] value) {
        if (address.topic().equals(Topics.HOLES)) {
            refills.compute(requireNonNull(address.key()), (key, old) -> value);
        } else if (address.topic().startsWith(Topics.TABLE_PREFIX)) {
            String table = address.topic().substring(Topics.TABLE_PREFIX.length());
            RowSpool spool = spools.get(table);
            if (spool == null && !table.equals(Tables.GAPS.name())) {
                return;
            }
            RowBatch batch = RowBatch.decode(requireNonNull(value));
            int time = batch.table().indexOf(batch.table().timeColumn());
            for (int row = 0; row < batch.size() && !batch.forming(); row++) {
                if (spool == null) {
                    holes.add(batch.row(row));
                } else {
                    spool.add(Micros.floor((Long) requireNonNull(batch.get(row, time)), Micros.DAY), batch.row(row));
                }
            }
        }
    }

    /** A hole's key is its instrument's, a colon and its first id. */
    private static Instrument instrumentOfHole(String key) {
        int colon = key.indexOf(':');
        return new Instrument(key.substring(0, colon), key.substring(colon + 1, key.lastIndexOf(':')));
    }
}
