package dev.tickweave.history.edits;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.candle.CandleColumns;
import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.news.Article;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.signal.Hole;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.store.Advance;
import dev.tickweave.core.store.Delivery;
import dev.tickweave.core.store.Shard;
import dev.tickweave.core.store.Store;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.audit.Audit;
import dev.tickweave.history.audit.Findings;
import dev.tickweave.history.forget.SelectedRows;
import dev.tickweave.history.forget.Selection;
import dev.tickweave.history.rebuild.EnricherMemory;
import dev.tickweave.history.rejoin.Arrivals;
import dev.tickweave.history.stores.DayProgress;
import dev.tickweave.history.stores.Days;
import dev.tickweave.history.stores.Stores;
import dev.tickweave.history.stores.WarehouseEditor;
import dev.tickweave.lake.LakeEditor;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.LakeSettings;
import dev.tickweave.lake.LakeStore;
import dev.tickweave.lake.RowFilter;
import dev.tickweave.lake.RowSource;
import dev.tickweave.rules.EnricherSettings;
import dev.tickweave.rules.Events;
import dev.tickweave.rules.MemoryContextLog;
import dev.tickweave.rules.Rig;
import dev.tickweave.rules.context.ContextChange;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Clock;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;

/** A data folder without Kafka: the enricher's real steps, a real lake, and edits made as the commands make them. */
final class MemoryFolder implements EnricherMemory {
    static final Clock CLOCK = Clock.fixed(Micros.toInstant(Events.T0 + 400 * Micros.DAY), ZoneOffset.UTC);

    final LakeSettings location;
    final PendingEdits pending;

    /** Null for a folder with no PostgreSQL. */
    Connection warehouse;

    DayProgress progress = (doing, done, days) -> {};
    Map<String, String> variables = Map.of();
    Rig rig;

    private final Path path;
    private final List<RowBatch> unstored = new ArrayList<>();
    private String topicId;
    private int brokers;

    MemoryFolder(Path path) {
        this.path = path;
        location = LakeSettings.from(new Settings(Map.of()), path.resolve("lake"));
        pending = new PendingEdits(path.resolve("pending"));
        loseBroker();
    }

    /** Goes on with a broker, and so an enricher, that knows nothing. */
    void loseBroker() {
        rig = new Rig(variables);
        rig.divertRows(batch -> unstored.add(RowBatch.decode(batch)));
        rig.clock(300 * 86_400 + 3_600 * brokers++);
        topicId = "topic-" + brokers;
    }

    /** As the command does it: context first, and at the end whatever must be joined again. */
    void replay(List<?> records) {
        Days stored = new Days();
        boolean hadMacro;
        try (LakeReader lake = LakeReader.open(location)) {
            stored.addAll(ArrivalLog.storedDays(lake));
            hadMacro = lake.hasFiles(Tables.MACRO.name());
        }
        Arrivals arrivals = new Arrivals(Long.MAX_VALUE);
        for (RowBatch batch : stream(records)) {
            if (Arrivals.TABLES.contains(batch.table())) {
                IntStream.range(0, batch.size()).forEach(row -> arrivals.add(batch.table(), batch.row(row)));
            }
        }
        ArrivalLog.joinFor(arrivals, stored, hadMacro).ifPresent(this::make);
    }

    /** Only the stream's part, as when a producer of the user's own sends these. Returns the rows that it stored. */
    List<RowBatch> stream(List<?> records) {
        only(Article.class, records).forEach(rig::send);
        only(MacroValue.class, records)
                .sorted(Comparator.comparing(MacroValue::knownBy))
                .forEach(rig::send);
        rig.commit();
        rig.send(only(Trade.class, records).toList()).commit();
        only(ReportedCandle.class, records)
                .collect(Collectors.groupingBy(ReportedCandle::instrument))
                .forEach((instrument, reports) -> rig.signal(new Signal.Reported(instrument, reports)));
        rig.finish();
        List<RowBatch> batches =
                unstored.stream().filter(batch -> !batch.forming()).toList();
        unstored.clear();
        try (Store lake = LakeStore.open(location, Clock.systemUTC())) {
            batches.stream()
                    .collect(Collectors.groupingBy(batch -> batch.table().name()))
                    .forEach((table, ofTable) -> {
                        Shard shard = new Shard(table, topicId, 0);
                        OptionalLong position = lake.position(shard);
                        ofTable.forEach(batch -> lake.add(new Delivery(batch, shard, 0, (row, why) -> {
                            throw new AssertionError(why);
                        })));
                        assertThat(lake.commit(table, List.of(new Advance(shard, position, position.orElse(0) + 1))))
                                .isTrue();
                    });
        }
        return batches;
    }

    Stores make(Edit edit) {
        pending.add(edit);
        return finishPending();
    }

    Stores finishPending() {
        return edit(stores -> {
            Editor editor = new Editor(stores, this, EnricherSettings.from(new Settings(variables)), progress, CLOCK);
            pending.all().forEach(editor::finish);
            rig.restart();
        });
    }

    Stores edit(Consumer<Stores> work) {
        try (LakeEditor lake = new LakeEditor(location, Clock.systemUTC())) {
            Stores stores = new Stores(
                    lake, warehouse == null ? null : new WarehouseEditor(warehouse, Long.MIN_VALUE), path, CLOCK);
            work.accept(stores);
            stores.commit();
            return stores;
        }
    }

    void forget(Selection selection) {
        try (LakeReader lake = LakeReader.open(location)) {
            make(new Edit.Forget(selection, SelectedRows.in(lake, selection).affected()));
        }
    }

    /** Each difference that an audit finds. */
    List<String> audit() {
        try (LakeReader lake = LakeReader.open(location)) {
            Findings findings = Audit.of(lake, warehouse, Long.MIN_VALUE);
            return findings.rows().keySet().stream()
                    .flatMap(table -> findings.differencesIn(table).stream().map(line -> table + ": " + line))
                    .toList();
        } catch (SQLException e) {
            throw new AssertionError(e);
        }
    }

    /** A table's rows as sorted text, without what only tells how they came about. */
    List<String> rows(Table table) {
        List<String> rows = new ArrayList<>();
        try (LakeReader lake = LakeReader.open(location)) {
            lake.table(table.name())
                    .ifPresent(stored -> stored.read(RowFilter.ALL, row -> {
                        if (table.equals(Tables.CANDLES)) {
                            row[CandleColumns.REVISION] = 0L;
                            row[CandleColumns.STATUS] =
                                    CandleColumns.status(row).isWhole() ? "whole" : row[CandleColumns.STATUS];
                        }
                        if (!table.equals(Tables.GAPS)) {
                            rows.add(Arrays.toString(row));
                        } else if (!"repaired".equals(row[table.indexOf("status")])) {
                            // A hole that has narrowed keeps the bounds that it was found with.
                            rows.add(row[table.indexOf("symbol")] + " lacks " + row[table.indexOf("missing")]);
                        }
                    }));
        }
        Collections.sort(rows);
        return rows;
    }

    /** The tables that depend only on what was given. */
    Map<String, List<String>> tables() {
        return Stream.of(
                        Tables.ENRICHED_TRADES,
                        Tables.TRADE_NEWS_PAIRS,
                        Tables.CANDLES,
                        Tables.REPORTED_CANDLES,
                        Tables.NEWS,
                        Tables.MACRO,
                        Tables.NEWS_IMPACT,
                        Tables.GAPS)
                .collect(Collectors.toMap(Table::name, this::rows));
    }

    void assertHolds(Map<String, List<String>> expected) {
        tables().forEach((table, rows) -> {
            List<String> due = expected.get(table);
            assertThat(Stream.concat(
                                    without(rows, due).map(row -> "surplus " + row),
                                    without(due, rows).map(row -> "missing " + row))
                            .toList())
                    .as(table)
                    .isEmpty();
            assertThat(rows.size()).as("rows of " + table).isEqualTo(due.size());
        });
    }

    @Override
    public List<NavigableMap<String, byte[]>> journals() {
        return List.of(new TreeMap<>(rig.changelog));
    }

    @Override
    public void write(int task, Map<String, byte[]> entries) {
        entries.forEach((key, value) -> rig.changelog.compute(key, (unused, old) -> value));
    }

    @Override
    public void replaceHoles(Predicate<String> replaced, Map<String, byte[]> holes) {
        rig.holes.keySet().removeIf(replaced);
        holes.forEach((key, hole) -> rig.holes.put(key, Hole.read(hole)));
    }

    @Override
    public void replaceContext(RowSource news, RowSource macro) {
        ContextDiff diff = new ContextDiff();
        TopicPartition topic = new TopicPartition(Topics.CONTEXT, 0);
        long end = rig.log.ends().orElseThrow().get(topic).offset();
        for (long offset = 0; offset < end; offset += MemoryContextLog.SLICE_RECORDS) {
            rig.log.read(topic, offset, end).records().forEach(record -> diff.add(ContextChange.read(record.value())));
        }
        diff.changesFor(news, macro, change -> rig.log.add(Topics.CONTEXT, 0, change.toBytes()));
    }

    private static Stream<String> without(List<String> rows, List<String> others) {
        Set<String> excluded = Set.copyOf(others);
        return rows.stream().filter(row -> !excluded.contains(row)).limit(4);
    }

    private static <T> Stream<T> only(Class<T> type, List<?> records) {
        return records.stream().filter(type::isInstance).map(type::cast);
    }
}
