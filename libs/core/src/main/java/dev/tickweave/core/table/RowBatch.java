package dev.tickweave.core.table;

import dev.tickweave.core.binary.BinaryReader;
import org.jspecify.annotations.Nullable;

/**
 * Rows of one table, column by column: the value of every record on a table's topic. A batch carries its table's
 * declaration, so a writer needs no other knowledge of it. {@link RowBatchBuilder} makes one.
 *
 * <p>Equal neighbours in a column are the same instance, so a reader can skip a conversion with {@code ==}.
 */
public final class RowBatch {
    static final int FORMAT_VERSION = 1;

    private final Table table;
    private final boolean forming;
    private final int size;
    private final @Nullable Object[][] columns;

    private RowBatch(Table table, boolean forming, int size, @Nullable Object[][] columns) {
        this.table = table;
        this.forming = forming;
        this.size = size;
        this.columns = columns;
    }

    public static RowBatch decode(byte[] bytes) {
        BinaryReader in = BinaryReader.versioned("A batch of rows", FORMAT_VERSION, bytes);
        Table table = Table.readFrom(in);
        boolean forming = in.bool();
        int size = in.count();
        @Nullable Object[][] columns = new Object[table.columns().size()][];
        for (int i = 0; i < columns.length; i++) {
            columns[i] = ColumnCodec.decode(table.columns().get(i).type(), size, in);
        }
        return new RowBatch(table, forming, size, columns);
    }

    public Table table() {
        return table;
    }

    /** Whether these rows belong to windows that are still open. Such rows stay out of the lake. */
    public boolean forming() {
        return forming;
    }

    public int size() {
        return size;
    }

    public @Nullable Object get(int row, int column) {
        return columns[column][row];
    }

    public @Nullable Object get(int row, String column) {
        return get(row, table.indexOf(column));
    }

    /** One row's values, in the order of the table's columns. */
    public @Nullable Object[] row(int row) {
        @Nullable Object[] values = new Object[columns.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = columns[i][row];
        }
        return values;
    }
}
