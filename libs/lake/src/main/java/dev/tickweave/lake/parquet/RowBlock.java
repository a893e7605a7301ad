package dev.tickweave.lake.parquet;

import org.jspecify.annotations.Nullable;

/** Some consecutive rows of a file. */
public final class RowBlock implements Cells {
    private final @Nullable Object[][] columns;
    private final int size;

    RowBlock(@Nullable Object[][] columns, int size) {
        this.columns = columns;
        this.size = size;
    }

    public int size() {
        return size;
    }

    @Override
    public @Nullable Object get(int row, int column) {
        return columns[column][row];
    }

    public @Nullable Object[] row(int row) {
        @Nullable Object[] values = new Object[columns.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = columns[i][row];
        }
        return values;
    }
}
