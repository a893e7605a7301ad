package dev.tickweave.core.table;

import dev.tickweave.core.binary.BinaryWriter;
import org.jspecify.annotations.Nullable;

/** Encodes rows as they come, into a {@link RowBatch}'s bytes. Used by one thread, for one batch. */
public final class RowBatchBuilder {
    private static final int FULL_ROWS = 8_192;
    /** With one more record of the largest size, a batch still fits a broker's default limit of 1 MB. */
    private static final int FULL_BYTES = 128 * 1024;

    private final Table table;
    private final boolean forming;
    private final ColumnCodec[] columns;
    private int rows;
    private int bytes;

    public RowBatchBuilder(Table table) {
        this(table, false);
    }

    public RowBatchBuilder(Table table, boolean forming) {
        this.table = table;
        this.forming = forming;
        this.columns = table.columns().stream()
                .map(column -> new ColumnCodec(column.type()))
                .toArray(ColumnCodec[]::new);
    }

    /** Adds a row: a value for each column in order, of the class that its {@link ColumnType} names. */
    public RowBatchBuilder add(@Nullable Object... values) {
        if (values.length != columns.length) {
            throw new IllegalArgumentException(
                    table.name() + " has " + columns.length + " columns, not " + values.length);
        }
        bytes = 0;
        for (int i = 0; i < values.length; i++) {
            columns[i].add(values[i]);
            bytes += columns[i].size();
        }
        rows++;
        return this;
    }

    /** Whether the batch should be sent before it takes another row. */
    public boolean isFull() {
        return rows >= FULL_ROWS || bytes >= FULL_BYTES;
    }

    public byte[] toBytes() {
        BinaryWriter out = new BinaryWriter().unsigned(RowBatch.FORMAT_VERSION);
        table.writeTo(out);
        out.bool(forming).unsigned(rows);
        for (ColumnCodec column : columns) {
            column.writeTo(out);
        }
        return out.toBytes();
    }
}
