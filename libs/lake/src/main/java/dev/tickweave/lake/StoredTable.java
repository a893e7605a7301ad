package dev.tickweave.lake;

import dev.tickweave.core.store.Shard;
import dev.tickweave.core.store.StoreException;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.time.Micros;
import dev.tickweave.lake.log.DataFile;
import dev.tickweave.lake.log.FileStatistics;
import dev.tickweave.lake.log.TableLog;
import dev.tickweave.lake.log.TableState;
import dev.tickweave.lake.parquet.ColumnRange;
import dev.tickweave.lake.parquet.RowBlock;
import dev.tickweave.lake.parquet.RowFileReader;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One version of a lake table, for as long as its {@link LakeReader} is open. */
public final class StoredTable {
    private static final Column SYMBOL = new Column("symbol", ColumnType.TEXT);

    private record Candidate(DataFile file, long earliestMicros) {}

    private final Lake lake;
    private final TableLog log;
    private final TableState state;

    StoredTable(Lake lake, TableLog log, TableState state) {
        this.lake = lake;
        this.log = log;
        this.state = state;
    }

    /** Its columns as stored, without {@code event_date}; its key and its time column. */
    public Table declaration() {
        return state.table();
    }

    public long version() {
        return state.version();
    }

    /** How far into Kafka its rows reach, as {@code LogCheck} takes it. */
    public Map<Shard, Long> positions() {
        return state.shardPositions();
    }

    /** Rows before this day have been deleted by {@code TICKWEAVE_LAKE_RETENTION}; empty if none has been. */
    public Optional<LocalDate> retainedFrom() {
        return state.retainedFrom();
    }

    public int fileCount() {
        return state.files().size();
    }

    /**
     * Streams rows, as values in the order of the declaration's columns, of the classes that {@link ColumnType} names.
     * Files come in the order of their earliest row, and a file's rows in the order in which they were stored.
     */
    public void read(RowFilter filter, Consumer<@Nullable Object[]> rows) {
        Table table = state.table();
        select(table.columns().stream().map(Column::name).toList(), filter, table.timeColumn(), rows);
    }

    /**
     * Like {@link #read}, but decodes only these columns. One that the table lacks is null.
     *
     * @param timeColumn the column that the filter's range applies to
     */
    public void select(List<String> names, RowFilter filter, String timeColumn, Consumer<@Nullable Object[]> rows) {
        if (filter.symbol() != null && !state.table().columns().contains(SYMBOL)) {
            throw new IllegalArgumentException("Table " + state.table().name() + " has no symbol column");
        }
        candidates(filter, timeColumn).forEach(file -> read(file, names, filter, timeColumn, rows));
    }

    /** The values of a text column, in the rows of one symbol or of all. Statistics spare the reading of most files. */
    public SortedSet<String> distinct(String name, @Nullable String symbol) {
        SortedSet<String> found = new TreeSet<>();
        RowFilter filter = new RowFilter(symbol, null, null);
        String time = state.table().timeColumn();
        for (DataFile file : candidates(filter, time)) {
            ColumnRange values = FileStatistics.of(file).range(column(name));
            if (!(values.min() instanceof String only && only.equals(values.max()) && found.contains(only))) {
                read(file, List.of(name), filter, time, row -> {
                    if (row[0] instanceof String value) {
                        found.add(value);
                    }
                });
            }
        }
        return found;
    }

    /** The files that may hold these rows, for another program to read. Those in a bucket are copied to {@code spare}. */
    public List<LocalFile> localFiles(RowFilter filter, Path spare, DoubleConsumer shareCopied) {
        List<DataFile> files = candidates(filter, state.table().timeColumn());
        return lake.attempt(
                "read " + state.table().name(),
                () -> LocalFile.of(lake.store(), state.table(), log.folder(), files, spare, shareCopied));
    }

    private void read(
            DataFile file, List<String> names, RowFilter filter, String timeColumn, Consumer<@Nullable Object[]> rows) {
        List<String> needed = Stream.concat(names.stream(), Stream.of(timeColumn, SYMBOL.name()))
                .distinct()
                .toList();
        int time = needed.indexOf(timeColumn);
        int symbol = needed.indexOf(SYMBOL.name());
        List<Column> columns = needed.stream().map(this::column).toList();
        String doing = "read " + state.table().name() + "/" + file.path();
        // The consumer runs outside each attempt, so that its own failures reach the caller as they are.
        try (RowFileReader reader = lake.attempt(doing, () -> log.open(file, columns))) {
            Lake.Call<Optional<RowBlock>> next = () -> Optional.ofNullable(reader.next());
            for (var found = lake.attempt(doing, next); found.isPresent(); found = lake.attempt(doing, next)) {
                RowBlock block = found.get();
                for (int row = 0; row < block.size(); row++) {
                    if (filter.takesSymbol(block.get(row, symbol)) && filter.takesTime(block.get(row, time))) {
                        rows.accept(Arrays.copyOf(block.row(row), names.size()));
                    }
                }
            }
        } catch (IOException e) {
            throw new StoreException("Cannot " + doing + ": " + e.getMessage(), e);
        }
    }

    private Column column(String name) {
        return state.table().columns().stream()
                .filter(column -> column.name().equals(name))
                .findFirst()
                .orElseGet(() -> new Column(name, ColumnType.TEXT));
    }

    private List<DataFile> candidates(RowFilter filter, String timeColumn) {
        List<Candidate> candidates = new ArrayList<>();
        String symbol = filter.symbol();
        Column time = new Column(timeColumn, ColumnType.TIMESTAMP);
        for (DataFile file : state.files()) {
            LocalDate day = timeColumn.equals(state.table().timeColumn()) ? file.date() : null;
            long dayStart = day == null ? Long.MIN_VALUE : Micros.startOf(day);
            if (day != null && (dayStart > filter.lastMicros() || dayStart + Micros.DAY <= filter.firstMicros())) {
                continue;
            }
            FileStatistics statistics = FileStatistics.of(file);
            ColumnRange times = statistics.range(time);
            if (times.mayOverlap(filter.firstMicros(), filter.lastMicros())
                    && (symbol == null || statistics.range(SYMBOL).mayOverlap(symbol, symbol))) {
                candidates.add(new Candidate(file, times.min() instanceof Long micros ? micros : dayStart));
            }
        }
        return candidates.stream()
                .sorted(Comparator.comparingLong(Candidate::earliestMicros)
                        .thenComparing(candidate -> candidate.file().path()))
                .map(Candidate::file)
                .toList();
    }
}
