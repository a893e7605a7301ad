package dev.tickweave.lake.log;

import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.Table;
import dev.tickweave.lake.parquet.RowFileReader;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * One table's history. Every write names the state that it was worked out from, and succeeds only as the very next
 * version; after a lost race the caller looks again and decides anew. Used by one thread.
 */
public interface TableLog {
    /** The newest state, fresh from the store; empty if there is no table. Creates nothing. */
    Optional<TableState> refresh() throws IOException;

    /** As {@link #refresh}, for a caller that will not write. It can be much quicker. */
    default Optional<TableState> snapshot() throws IOException {
        return refresh();
    }

    /** Creates the table empty, unless another writer is first. */
    void create(Table table) throws IOException;

    /** Adds columns at the end and records the declaration's key, unless another writer commits first. */
    void widen(TableState base, Table declared, List<Column> added) throws IOException;

    /** The new state; empty if another writer committed first. */
    Optional<TableState> commit(TableState base, Change change) throws IOException;

    /** Where new files are written, and where files that no state lists may be deleted. */
    String folder();

    /** Opens a file of some state of this table. */
    RowFileReader open(DataFile file, List<Column> columns) throws IOException;

    /** The relative keys of the files that the table lists now, or listed at any time since then. */
    Set<String> filesInUseSince(long millis) throws IOException;

    /**
     * Deletes the oldest log entries that a checkpoint from before that time makes needless.
     *
     * @return whether it deleted as many as {@code limit}, so that more may remain
     */
    boolean expireEntries(long beforeMillis, int limit) throws IOException;
}
