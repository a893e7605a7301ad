package dev.tickweave.lake.parquet;

import dev.tickweave.core.table.ColumnType;
import dev.tickweave.lake.objects.ObjectStore;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** Reads columns from inside the structures of a Parquet file, such as a Delta checkpoint. */
public final class NestedColumns {
    /**
     * One such column.
     *
     * @param pattern matches its path, such as {@code add.size}. Writers differ in what they call a map's entries.
     */
    public record Leaf(String pattern, ColumnType type) {}

    private NestedColumns() {}

    /** A column that the file lacks is null, and an empty list or map can hold one null. */
    public static void read(
            ObjectStore store, String key, long size, List<Leaf> leaves, Consumer<@Nullable Object[]> rows)
            throws IOException {
        try (ParquetFileReader file = RowFileReader.open(store, key, size)) {
            MessageType schema = file.getFileMetaData().getSchema();
            for (PageReadStore group = file.readNextRowGroup(); group != null; group = file.readNextRowGroup()) {
                int count = Math.toIntExact(group.getRowCount());
                @Nullable Object[][] columns = new Object[leaves.size()][count];
                for (ColumnDescriptor stored : schema.getColumns()) {
                    String path = String.join(".", stored.getPath());
                    for (int i = 0; i < columns.length; i++) {
                        if (path.matches(leaves.get(i).pattern())) {
                            new ChunkReader(leaves.get(i).type(), schema, stored, group.getPageReader(stored), null)
                                    .fill(columns[i]);
                        }
                    }
                }
                RowBlock block = new RowBlock(columns, count);
                for (int row = 0; row < count; row++) {
                    rows.accept(block.row(row));
                }
            }
        }
    }
}
