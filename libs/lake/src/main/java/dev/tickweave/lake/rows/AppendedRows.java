package dev.tickweave.lake.rows;

import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.lake.log.Change;
import dev.tickweave.lake.log.DataFile;
import dev.tickweave.lake.log.TableState;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Rows that are all new. They go straight into Parquet, and their commit reads nothing. */
final class AppendedRows implements PendingRows {
    private static final int FULL_FILES = 64;

    private final Function<List<Column>, NewFiles> newFiles;
    /** Old and new declarations alternate during an upgrade, and each gets files of its own columns. */
    private final Map<List<Column>, NewFiles> byColumns = new LinkedHashMap<>();

    AppendedRows(Function<List<Column>, NewFiles> newFiles) {
        this.newFiles = newFiles;
    }

    @Override
    public void add(RowBatch batch, @Nullable LocalDate date, int[] rows) throws IOException {
        byColumns.computeIfAbsent(batch.table().columns(), newFiles).write(date, batch::get, rows);
    }

    @Override
    public boolean isFull() {
        return byColumns.values().stream().mapToInt(NewFiles::finishedCount).sum() >= FULL_FILES;
    }

    @Override
    public Optional<Change> change(TableState base, Map<String, Long> positions) throws IOException {
        List<DataFile> added = new ArrayList<>();
        for (NewFiles files : byColumns.values()) {
            added.addAll(files.finish());
        }
        return byColumns.values().stream().anyMatch(files -> files.mayBeSwept(base))
                ? Optional.empty()
                : Optional.of(new Change(added, List.of(), positions, true));
    }

    @Override
    public void close() throws IOException {
        for (NewFiles files : byColumns.values()) {
            files.close();
        }
    }
}
