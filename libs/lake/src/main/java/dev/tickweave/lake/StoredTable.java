package dev.tickweave.lake;

import dev.tickweave.core.store.StoreException;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.Table;
import dev.tickweave.lake.log.DataFile;
import dev.tickweave.lake.log.FileStatistics;
import dev.tickweave.lake.log.TableLog;
import dev.tickweave.lake.log.TableState;
import dev.tickweave.lake.parquet.ColumnRange;
import dev.tickweave.lake.parquet.RowBlock;
import dev.tickweave.lake.parquet.RowFileReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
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

    public int fileCount() {
        return state.files().size();
    }

    /**
     * Streams rows, as values in the order of the declaration's columns, of the classes that {@link ColumnType} names.
     * Files come in the order of their earliest row, and a file's rows in the order in which they were stored.
     */
    public void read(RowFilter filter, Consumer<@Nullable Object[]> rows) {
        Table table = state.table();
        int symbol = table.columns().indexOf(SYMBOL);
        if (filter.symbol() != null && symbol < 0) {
            throw new IllegalArgumentException("Table " + table.name() + " has no symbol column");
        }
        int time = table.indexOf(table.timeColumn());
        for (DataFile file : candidates(filter, table.columns().get(time))) {
            String doing = "read " + table.name() + "/" + file.path();
            // The consumer runs outside each attempt, so that its own failures reach the caller as they are.
            try (RowFileReader reader = lake.attempt(doing, () -> log.open(file, table.columns()))) {
                Lake.Call<Optional<RowBlock>> next = () -> Optional.ofNullable(reader.next());
                for (var found = lake.attempt(doing, next); found.isPresent(); found = lake.attempt(doing, next)) {
                    RowBlock block = found.get();
                    for (int row = 0; row < block.size(); row++) {
                        if ((symbol < 0 || filter.takesSymbol(block.get(row, symbol)))
                                && filter.takesTime(block.get(row, time))) {
                            rows.accept(block.row(row));
                        }
                    }
                }
            } catch (IOException e) {
                throw new StoreException("Cannot " + doing + ": " + e.getMessage(), e);
            }
        }
    }

    private List<DataFile> candidates(RowFilter filter, Column time) {
        List<Candidate> candidates = new ArrayList<>();
        String symbol = filter.symbol();
        for (DataFile file : state.files()) {
            FileStatistics statistics = FileStatistics.of(file);
            ColumnRange times = statistics.range(new Column(time.name(), ColumnType.TIMESTAMP));
            if (times.mayOverlap(filter.firstMicros(), filter.lastMicros())
                    && (symbol == null || statistics.range(SYMBOL).mayOverlap(symbol, symbol))) {
                candidates.add(new Candidate(file, times.min() instanceof Long micros ? micros : Long.MIN_VALUE));
            }
        }
        return candidates.stream()
                .sorted(Comparator.comparingLong(Candidate::earliestMicros)
                        .thenComparing(candidate -> candidate.file().path()))
                .map(Candidate::file)
                .toList();
    }
}
