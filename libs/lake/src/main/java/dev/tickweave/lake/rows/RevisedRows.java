package dev.tickweave.lake.rows;

import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.core.table.Table;
import dev.tickweave.lake.log.Change;
import dev.tickweave.lake.log.DataFile;
import dev.tickweave.lake.log.FileStatistics;
import dev.tickweave.lake.log.TableLog;
import dev.tickweave.lake.log.TableState;
import dev.tickweave.lake.parquet.Cells;
import dev.tickweave.lake.parquet.ColumnRange;
import dev.tickweave.lake.parquet.RowBlock;
import dev.tickweave.lake.parquet.RowFileReader;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Rows that replace any earlier row of their key, by copy-on-write. A file is rewritten only if it holds such a key,
 * and its keys are read only if its partition and statistics allow one.
 */
final class RevisedRows implements PendingRows {
    private static final long FULL_BYTES = 12 << 20;
    private static final int BYTES_PER_VALUE = 32;

    /** A row outlives its batch, which would otherwise stay on the heap whole. */
    private record Revision(Table declared, List<@Nullable Object> values) {}

    private final TableLog log;
    private final Function<List<Column>, NewFiles> newFiles;
    private final List<Column> key;
    private final Map<Optional<LocalDate>, Map<List<@Nullable Object>, Revision>> byDate = new LinkedHashMap<>();
    private long bytes;

    RevisedRows(Table declared, TableLog log, Function<List<Column>, NewFiles> newFiles) {
        this.log = log;
        this.newFiles = newFiles;
        key = declared.key().stream()
                .map(name -> declared.columns().get(declared.indexOf(name)))
                .toList();
    }

    @Override
    public void add(RowBatch batch, @Nullable LocalDate date, int[] rows) {
        int[] keyColumns = keyColumnsIn(batch.table().columns());
        Map<List<@Nullable Object>, Revision> latest =
                byDate.computeIfAbsent(Optional.ofNullable(date), unused -> new LinkedHashMap<>());
        for (int row : rows) {
            List<@Nullable Object> values = Arrays.asList(batch.row(row));
            latest.put(keyOf(batch::get, row, keyColumns), new Revision(batch.table(), values));
            for (Object value : values) {
                bytes += BYTES_PER_VALUE + (value instanceof String text ? text.length() : 0);
            }
        }
    }

    @Override
    public boolean isFull() {
        return bytes >= FULL_BYTES;
    }

    @Override
    public Optional<Change> change(TableState base, Map<String, Long> positions) throws IOException {
        List<DataFile> removed = new ArrayList<>();
        try (NewFiles files = newFiles.apply(base.table().columns())) {
            for (var partition : byDate.entrySet()) {
                LocalDate date = partition.getKey().orElse(null);
                Set<List<@Nullable Object>> keys = partition.getValue().keySet();
                for (DataFile file : base.files()) {
                    if (Objects.equals(file.date(), date) && mayHoldAny(file, keys) && holdsAny(file, keys)) {
                        copyOtherRows(file, keys, files);
                        removed.add(file);
                    }
                }
                write(date, List.copyOf(partition.getValue().values()), files);
            }
            List<DataFile> added = files.finish();
            return files.mayBeSwept(base) ? Optional.empty() : Optional.of(new Change(added, removed, positions, true));
        }
    }

    @Override
    public void close() {}

    private boolean mayHoldAny(DataFile file, Set<List<@Nullable Object>> keys) {
        List<ColumnRange> ranges =
                key.stream().map(FileStatistics.of(file)::range).toList();
        return keys.stream()
                .anyMatch(values -> IntStream.range(0, ranges.size()).allMatch(i -> {
                    Object value = values.get(i);
                    return value == null || ranges.get(i).mayOverlap(value, value);
                }));
    }

    private boolean holdsAny(DataFile file, Set<List<@Nullable Object>> keys) throws IOException {
        int[] keyColumns = keyColumnsIn(key);
        try (RowFileReader reader = log.open(file, key)) {
            for (RowBlock block = reader.next(); block != null; block = reader.next()) {
                for (int row = 0; row < block.size(); row++) {
                    if (keys.contains(keyOf(block, row, keyColumns))) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    private void copyOtherRows(DataFile file, Set<List<@Nullable Object>> keys, NewFiles files) throws IOException {
        int[] keyColumns = keyColumnsIn(files.columns());
        try (RowFileReader reader = log.open(file, files.columns())) {
            for (RowBlock next = reader.next(); next != null; next = reader.next()) {
                RowBlock block = next;
                int[] others = IntStream.range(0, block.size())
                        .filter(row -> !keys.contains(keyOf(block, row, keyColumns)))
                        .toArray();
                files.write(file.date(), block, others);
            }
        }
    }

    private static void write(@Nullable LocalDate date, List<Revision> rows, NewFiles files) throws IOException {
        IdentityHashMap<Table, int[]> layouts = new IdentityHashMap<>();
        int[][] layoutOfRow = rows.stream()
                .map(row -> layouts.computeIfAbsent(
                        row.declared(), declared -> positions(files.columns(), declared.columns())))
                .toArray(int[][]::new);
        Cells cells = (row, column) -> {
            int declared = layoutOfRow[row][column];
            return declared < 0 ? null : rows.get(row).values().get(declared);
        };
        files.write(date, cells, IntStream.range(0, rows.size()).toArray());
    }

    private int[] keyColumnsIn(List<Column> columns) {
        return positions(key, columns);
    }

    /** Where each wanted column is among the others, or -1. */
    private static int[] positions(List<Column> wanted, List<Column> among) {
        List<String> names = among.stream().map(Column::name).toList();
        return wanted.stream().mapToInt(column -> names.indexOf(column.name())).toArray();
    }

    private static List<@Nullable Object> keyOf(Cells cells, int row, int[] keyColumns) {
        List<@Nullable Object> values = new ArrayList<>(keyColumns.length);
        for (int column : keyColumns) {
            Object value = cells.get(row, column);
            values.add(value instanceof BigDecimal decimal ? decimal.stripTrailingZeros() : value);
        }
        return values;
    }
}
