package dev.tickweave.lake.upkeep;

import dev.tickweave.lake.log.Change;
import dev.tickweave.lake.log.DataFile;
import dev.tickweave.lake.log.TableLog;
import dev.tickweave.lake.log.TableState;
import dev.tickweave.lake.parquet.RowBlock;
import dev.tickweave.lake.parquet.RowFileReader;
import dev.tickweave.lake.rows.NewFiles;
import java.io.Closeable;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One merge of small files, made in steps so that commits of new rows go on between them. */
final class Compaction implements Closeable {
    private static final long STEP_ROWS = 250_000;
    private static final int STEP_FILES = 25;

    private final TableLog log;
    private final List<DataFile> sources;
    private final NewFiles merged;
    private int copied;
    private @Nullable RowFileReader reader;

    Compaction(TableLog log, List<DataFile> sources, NewFiles merged) {
        this.log = log;
        this.sources = sources;
        this.merged = merged;
    }

    /** Whether the merge still makes sense: no source has been replaced, and no column would be lost. */
    boolean appliesTo(TableState state) {
        return new HashSet<>(state.files()).containsAll(sources)
                && state.table().columns().equals(merged.columns())
                && state.unwritable().isEmpty()
                && !merged.mayBeSwept(state);
    }

    /** Copies some more rows, and says whether all are copied. */
    boolean step() throws IOException {
        long rows = 0;
        for (int files = 0; copied < sources.size() && files < STEP_FILES && rows < STEP_ROWS; ) {
            DataFile source = sources.get(copied);
            if (reader == null) {
                reader = log.open(source, merged.columns());
            }
            RowBlock block = reader.next();
            if (block == null) {
                closeReader();
                copied++;
                files++;
            } else {
                merged.write(
                        source.date(), block, IntStream.range(0, block.size()).toArray());
                rows += block.size();
            }
        }
        return copied == sources.size();
    }

    Change change() throws IOException {
        return new Change(merged.finish(), sources, Map.of(), false);
    }

    @Override
    public void close() throws IOException {
        try (merged) {
            closeReader();
        }
    }

    private void closeReader() throws IOException {
        try (RowFileReader closed = reader) {
            reader = null;
        }
    }
}
