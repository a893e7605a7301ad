package dev.tickweave.lake.log;

import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.Table;
import dev.tickweave.lake.objects.ObjectStore;
import dev.tickweave.lake.objects.StoredObject;
import dev.tickweave.lake.parquet.RowFileReader;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A folder of plain Parquet files, kept equal to a manifest that lies outside it. A file is written beside the
 * manifest, moved into the folder once committed, and moved back once replaced. Those moves are repeated after a
 * crash, so the folder is never wrong for longer than it takes to restart.
 */
public final class PlainParquetLog implements TableLog {
    /** Holds a manifest for each plain table. No table has such a name. */
    public static final String MANIFESTS = "_manifests";

    private static final long UNKNOWN = -1;

    private final TableLog manifest;
    private final ObjectStore store;
    private final String published;
    private final boolean writing;
    private long publishedVersion = UNKNOWN;

    /** Without {@code writing}, no file is ever moved. */
    public PlainParquetLog(TableLog manifest, ObjectStore store, String published, boolean writing) {
        this.manifest = manifest;
        this.store = store;
        this.published = published;
        this.writing = writing;
    }

    @Override
    public Optional<TableState> refresh() throws IOException {
        Optional<TableState> state = manifest.refresh();
        if (!writing || state.isEmpty() || state.get().version() == publishedVersion) {
            return state;
        }
        // Listed first: what is published was committed before, so a later state that lacks it has replaced it.
        Set<String> present = new HashSet<>();
        for (StoredObject object : TableFolder.objects(store, published)) {
            if (TableFolder.isOurs(object.name())) {
                present.add(object.key().substring(published.length() + 1));
            }
        }
        state = manifest.refresh();
        if (state.isPresent()) {
            for (DataFile file : state.get().files()) {
                if (!present.remove(file.relativeKey())) {
                    move(file.relativeKey(), folder(), published);
                }
            }
            for (String replaced : present) {
                move(replaced, published, folder());
            }
            publishedVersion = state.get().version();
        }
        return state;
    }

    @Override
    public void create(Table table) throws IOException {
        manifest.create(table);
    }

    @Override
    public void widen(TableState base, Table declared, List<Column> added) throws IOException {
        manifest.widen(base, declared, added);
    }

    @Override
    public Optional<TableState> commit(TableState base, Change change) throws IOException {
        Optional<TableState> next = manifest.commit(base, change);
        if (next.isPresent()) {
            for (DataFile file : change.added()) {
                move(file.relativeKey(), folder(), published);
            }
            for (DataFile file : change.removed()) {
                move(file.relativeKey(), published, folder());
            }
            publishedVersion = publishedVersion == base.version() ? next.get().version() : UNKNOWN;
        }
        return next;
    }

    @Override
    public String folder() {
        return manifest.folder();
    }

    @Override
    public RowFileReader open(DataFile file, List<Column> columns) throws IOException {
        try {
            return new RowFileReader(store, published + "/" + file.relativeKey(), file.size(), columns);
        } catch (FileNotFoundException e) {
            return manifest.open(file, columns);
        }
    }

    @Override
    public Set<String> filesInUseSince(long millis) throws IOException {
        return manifest.filesInUseSince(millis);
    }

    @Override
    public boolean expireEntries(long beforeMillis, int limit) throws IOException {
        return manifest.expireEntries(beforeMillis, limit);
    }

    private void move(String relativeKey, String from, String to) throws IOException {
        try {
            store.move(from + "/" + relativeKey, to + "/" + relativeKey);
        } catch (FileNotFoundException e) {
            // Another writer may have made the same move.
            if (store.stat(to + "/" + relativeKey).isEmpty()) {
                throw e;
            }
        }
    }
}
