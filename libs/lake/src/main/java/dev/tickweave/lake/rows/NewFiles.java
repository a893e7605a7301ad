package dev.tickweave.lake.rows;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.table.Column;
import dev.tickweave.lake.log.DataFile;
import dev.tickweave.lake.log.FileStatistics;
import dev.tickweave.lake.log.TableFolder;
import dev.tickweave.lake.log.TableState;
import dev.tickweave.lake.objects.ObjectStore;
import dev.tickweave.lake.parquet.Cells;
import dev.tickweave.lake.parquet.FileSummary;
import dev.tickweave.lake.parquet.RowFileWriter;
import java.io.Closeable;
import java.io.IOException;
import java.time.Clock;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Writes rows into new data files of one table, which no commit lists yet. Open files, buffered bytes and each file's
 * size are bounded. Finished files that never get their commit are left to the sweep for orphans.
 */
public final class NewFiles implements Closeable {
    private static final int MOST_OPEN_FILES = 8;
    private static final long MOST_BUFFERED_BYTES = 12 << 20;
    private static final long FULL_FILE_BYTES = 64 << 20;

    private record OpenFile(String path, RowFileWriter writer) {}

    private final ObjectStore store;
    private final String folder;
    private final List<Column> columns;
    private final Clock clock;
    private final long startedMillis;
    /** The one written longest ago comes first. */
    private final Map<Optional<LocalDate>, OpenFile> open = new LinkedHashMap<>(16, 0.75f, true);

    private final List<DataFile> finished = new ArrayList<>();

    public NewFiles(ObjectStore store, String folder, List<Column> columns, Clock clock) {
        this.store = store;
        this.folder = folder;
        this.columns = columns;
        this.clock = clock;
        startedMillis = clock.millis();
    }

    public List<Column> columns() {
        return columns;
    }

    public int finishedCount() {
        return finished.size();
    }

    /** After a long pause the files may have been swept as orphans, and must not be committed. */
    public boolean mayBeSwept(TableState state) {
        return clock.millis() - startedMillis > state.fileRetention().toMillis() / 2;
    }

    public void write(@Nullable LocalDate date, Cells cells, int[] rows) throws IOException {
        if (rows.length == 0) {
            return;
        }
        Optional<LocalDate> partition = Optional.ofNullable(date);
        OpenFile file = open.get(partition);
        if (file == null) {
            if (open.size() == MOST_OPEN_FILES) {
                finish(open.keySet().iterator().next());
            }
            String path = TableFolder.newFile(date, clock.millis());
            file = new OpenFile(path, new RowFileWriter(columns, store.upload(folder + "/" + path)));
            open.put(partition, file);
        }
        file.writer().write(cells, rows);
        List<RowFileWriter> writers =
                open.values().stream().map(OpenFile::writer).toList();
        if (writers.stream().mapToLong(RowFileWriter::bufferedBytes).sum() > MOST_BUFFERED_BYTES) {
            Collections.max(writers, Comparator.comparingLong(RowFileWriter::bufferedBytes))
                    .endRowGroup();
        }
        if (file.writer().writtenBytes() >= FULL_FILE_BYTES) {
            finish(partition);
        }
    }

    /** Finishes the open files, and returns all. */
    public List<DataFile> finish() throws IOException {
        for (Optional<LocalDate> partition : List.copyOf(open.keySet())) {
            finish(partition);
        }
        return List.copyOf(finished);
    }

    private void finish(Optional<LocalDate> partition) throws IOException {
        OpenFile file = requireNonNull(open.remove(partition));
        try (RowFileWriter writer = file.writer()) {
            FileSummary summary = writer.finish();
            finished.add(new DataFile(
                    file.path(),
                    partition.orElse(null),
                    summary.bytes(),
                    clock.millis(),
                    FileStatistics.toJson(columns, summary)));
        }
    }

    @Override
    public void close() throws IOException {
        for (OpenFile file : open.values()) {
            file.writer().close();
        }
        open.clear();
    }
}
