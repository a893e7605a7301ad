package dev.tickweave.cli.output;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Writes the rows of one result. Closing it before {@link #finish} leaves no file behind. */
public interface ResultWriter extends Closeable {
    /**
     * One row, as values of the classes that {@link dev.tickweave.core.table.ColumnType} names.
     *
     * @throws java.io.UncheckedIOException so that this can be a reader's consumer
     */
    void write(@Nullable Object[] row);

    void finish() throws IOException;
}
