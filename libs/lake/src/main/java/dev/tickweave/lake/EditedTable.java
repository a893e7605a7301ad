package dev.tickweave.lake;

import dev.tickweave.core.store.StoreException;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.time.Micros;
import dev.tickweave.lake.log.Change;
import dev.tickweave.lake.log.DataFile;
import dev.tickweave.lake.log.TableLog;
import dev.tickweave.lake.log.TableState;
import dev.tickweave.lake.parquet.RowBlock;
import dev.tickweave.lake.parquet.RowFileReader;
import dev.tickweave.lake.rows.NewFiles;
import java.io.IOException;
import java.time.Clock;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One table whose days are being replaced. A replaced day is read back at once, but others see it only after {@link
 * #commit}, which takes any number of days. A day is named by its first microsecond.
 */
public final class EditedTable {
    /** Stands for all rows of a table that has no partitions. */
    public static final long UNDATED = Long.MIN_VALUE;

    private static final int BLOCK_ROWS = 8_192;
    private static final int MOST_RACES = 20;

    private final Lake lake;
    private final TableLog log;
    private final Clock clock;
    private final Table layout;
    private final NavigableMap<Long, List<DataFile>> files = new TreeMap<>();
    private final Set<DataFile> added = new LinkedHashSet<>();
    private final List<DataFile> removed = new ArrayList<>();
    private TableState state;

    /** The writer of the oldest file that awaits its commit. */
    private @Nullable NewFiles firstWriter;

    EditedTable(Lake lake, TableLog log, TableState state, Table declared, Clock clock) {
        this.lake = lake;
        this.log = log;
        this.state = state;
        this.clock = clock;
        Map<String, Column> columns = new LinkedHashMap<>();
        Stream.concat(declared.columns().stream(), state.table().columns().stream())
                .forEach(column -> columns.putIfAbsent(column.name(), column));
        layout = new Table(
                declared.name(),
                List.copyOf(columns.values()),
                declared.key(),
                declared.timeColumn(),
                declared.traits());
        state.files().stream()
                .sorted(Comparator.comparingLong(DataFile::modifiedMillis).thenComparing(DataFile::path))
                .forEach(file -> files.computeIfAbsent(dayOf(file), day -> new ArrayList<>())
                        .add(file));
    }

    /** The declared columns, then any others that the stored table has. */
    public Table layout() {
        return layout;
    }

    /** Rows before this day have been deleted by retention; empty if none has been. */
    public Optional<LocalDate> retainedFrom() {
        return state.retainedFrom();
    }

    /** The days that have rows. */
    public NavigableSet<Long> days() {
        return new TreeSet<>(files.keySet());
    }

    /** A day's rows as they stand now, oldest file first. Each is a new array. */
    public RowSource rows(long day, List<Column> columns) {
        List<DataFile> present = List.copyOf(files.getOrDefault(day, List.of()));
        return each -> present.forEach(file -> lake.attempt("read " + layout.name() + "/" + file.path(), () -> {
            try (RowFileReader reader = log.open(file, columns)) {
                for (RowBlock block = reader.next(); block != null; block = reader.next()) {
                    for (int row = 0; row < block.size(); row++) {
                        each.accept(block.row(row));
                    }
                }
            }
            return true;
        }));
    }

    /** Makes these the day's only rows. They follow {@link #layout}, and are null where they stop short of it. */
    public void replace(long day, RowSource rows) {
        LocalDate date = day == UNDATED ? null : Micros.toDate(day);
        String doing = "write " + layout.name();
        List<DataFile> written;
        try (NewFiles writer = new NewFiles(lake.store(), log.folder(), layout.columns(), clock)) {
            firstWriter = firstWriter == null ? writer : firstWriter;
            List<@Nullable Object[]> block = new ArrayList<>();
            rows.forEach(row -> {
                block.add(row);
                if (block.size() == BLOCK_ROWS) {
                    lake.attempt(doing, () -> write(date, block, writer));
                }
            });
            written = lake.attempt(doing, () -> write(date, block, writer).finish());
        } catch (IOException e) {
            throw new StoreException("Cannot " + doing + ": " + e.getMessage(), e);
        }
        for (DataFile old : files.getOrDefault(day, List.of())) {
            if (!added.remove(old)) {
                removed.add(old);
            }
        }
        added.addAll(written);
        files.compute(day, (unused, old) -> written.isEmpty() ? null : written);
    }

    /** Publishes the replaced days. Files that another writer has added meanwhile stay. */
    public void commit() {
        if (added.isEmpty() && removed.isEmpty()) {
            return;
        }
        Change change = new Change(List.copyOf(added), List.copyOf(removed), Map.of(), true);
        state = lake.attempt("commit " + layout.name(), () -> commit(change));
        added.clear();
        removed.clear();
        firstWriter = null;
    }

    private TableState commit(Change change) throws IOException {
        if (firstWriter != null && firstWriter.mayBeSwept(state)) {
            throw new IOException("its new files waited too long for their commit");
        }
        TableState base = state;
        for (int race = 0; race < MOST_RACES; race++) {
            Optional<TableState> next = log.commit(base, change);
            if (next.isPresent()) {
                return next.get();
            }
            base = log.refresh().orElseThrow(() -> new IOException("its log is gone"));
            Set<String> paths = base.files().stream().map(DataFile::path).collect(Collectors.toSet());
            if (!change.removed().stream().map(DataFile::path).allMatch(paths::contains)) {
                break;
            }
        }
        throw new IOException("another writer changed the same rows");
    }

    private static NewFiles write(@Nullable LocalDate date, List<@Nullable Object[]> block, NewFiles writer)
            throws IOException {
        writer.write(
                date,
                (row, column) -> column < block.get(row).length ? block.get(row)[column] : null,
                IntStream.range(0, block.size()).toArray());
        block.clear();
        return writer;
    }

    private static long dayOf(DataFile file) {
        LocalDate date = file.date();
        return date == null ? UNDATED : Micros.startOf(date);
    }
}
