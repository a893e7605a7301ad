package dev.tickweave.lake.parquet;

import dev.tickweave.core.table.Column;
import dev.tickweave.lake.objects.ObjectStore;
import dev.tickweave.lake.objects.ObjectStream;
import java.io.Closeable;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.VersionParser;
import org.apache.parquet.VersionParser.ParsedVersion;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Reads chosen columns of a Parquet file by name, a row group at a time. A column that the file lacks is null. */
public final class RowFileReader implements Closeable {
    private static final int BLOCK_ROWS = 8_192;

    private final List<Column> columns;
    private final ParquetFileReader file;
    private final MessageType wanted;
    private final Map<Integer, ChunkReader> chunks = new HashMap<>();
    private long rowsLeftInGroup;

    public RowFileReader(ObjectStore store, String key, long size, List<Column> columns) throws IOException {
        this.columns = columns;
        file = open(store, key, size);
        MessageType schema = file.getFileMetaData().getSchema();
        List<Type> fields = schema.getFields().stream()
                .filter(field -> indexOf(field.getName()) >= 0)
                .toList();
        wanted = new MessageType(schema.getName(), fields);
        file.setRequestedSchema(wanted);
    }

    static ParquetFileReader open(ObjectStore store, String key, long size) throws IOException {
        ParquetReadOptions options = ParquetReadOptions.builder(new PlainParquetConfiguration())
                .withCodecFactory(new Codecs())
                .usePageChecksumVerification(true)
                .withUseHadoopVectoredIo(false)
                .build();
        return new ParquetFileReader(input(store, key, size), options);
    }

    /** The next rows, or null at the end. */
    public @Nullable RowBlock next() throws IOException {
        if (rowsLeftInGroup == 0 && !startRowGroup()) {
            return null;
        }
        int size = (int) Math.min(BLOCK_ROWS, rowsLeftInGroup);
        @Nullable Object[][] block = new Object[columns.size()][size];
        chunks.forEach((column, chunk) -> chunk.fill(block[column]));
        rowsLeftInGroup -= size;
        return new RowBlock(block, size);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private boolean startRowGroup() throws IOException {
        chunks.clear();
        PageReadStore group = file.readNextRowGroup();
        if (group == null) {
            return false;
        }
        ParsedVersion writer = writerVersion();
        for (ColumnDescriptor stored : wanted.getColumns()) {
            int column = indexOf(stored.getPath()[0]);
            chunks.put(
                    column,
                    new ChunkReader(columns.get(column).type(), wanted, stored, group.getPageReader(stored), writer));
        }
        rowsLeftInGroup = group.getRowCount();
        return true;
    }

    /** Lets parquet-java work round the known faults of old writers. Many writers give no version that it can read. */
    private @Nullable ParsedVersion writerVersion() {
        try {
            return VersionParser.parse(String.valueOf(file.getFileMetaData().getCreatedBy()));
        } catch (VersionParser.VersionParseException e) {
            return null;
        }
    }

    private int indexOf(String name) {
        return IntStream.range(0, columns.size())
                .filter(i -> columns.get(i).name().equalsIgnoreCase(name))
                .findFirst()
                .orElse(-1);
    }

    private static InputFile input(ObjectStore store, String key, long size) {
        return new InputFile() {
            @Override
            public long getLength() {
                return size;
            }

            @Override
            public SeekableInputStream newStream() {
                ObjectStream in = new ObjectStream(store, key, size);
                return new DelegatingSeekableInputStream(in) {
                    @Override
                    public long getPos() {
                        return in.position();
                    }

                    @Override
                    public void seek(long position) {
                        in.seek(position);
                    }
                };
            }

            @Override
            public String toString() {
                return key;
            }
        };
    }
}
