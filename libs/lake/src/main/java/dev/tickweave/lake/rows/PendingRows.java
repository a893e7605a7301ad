package dev.tickweave.lake.rows;

import dev.tickweave.core.table.RowBatch;
import dev.tickweave.lake.log.Change;
import dev.tickweave.lake.log.TableState;
import java.io.Closeable;
import java.io.IOException;
import java.time.LocalDate;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The rows of one table that await their commit. */
interface PendingRows extends Closeable {
    void add(RowBatch batch, @Nullable LocalDate date, int[] rows) throws IOException;

    boolean isFull();

    /**
     * The files to add and remove so that this state gains the rows. Called again after each lost race.
     *
     * @return empty if the rows can no longer be committed, and must be delivered again
     */
    Optional<Change> change(TableState base, Map<String, Long> positions) throws IOException;
}
