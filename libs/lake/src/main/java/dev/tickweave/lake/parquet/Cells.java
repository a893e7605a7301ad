package dev.tickweave.lake.parquet;

import dev.tickweave.core.table.RowBatch;
import org.jspecify.annotations.Nullable;

/** Rows by row and column number, holding the value classes of a {@link RowBatch}. */
@FunctionalInterface
public interface Cells {
    @Nullable
    Object get(int row, int column);
}
