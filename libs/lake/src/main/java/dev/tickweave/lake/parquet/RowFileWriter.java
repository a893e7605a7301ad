package dev.tickweave.lake.parquet;

import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.lake.objects.Upload;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.schema.MessageType;

/** Writes one Parquet file, holding one row group in memory. Closing it before {@link #finish} abandons it. */
public final class RowFileWriter implements Closeable {
    private static final int ROW_GROUP_ROWS = 1_000_000;
    private static final int STATISTICS_BYTES = 64;
    private static final int REPEATING_RUN = 16;
    /** Spark refuses times before 1900 unless the file says that it uses the calendar of Spark 3 and of ISO 8601. */
    private static final Map<String, String> FOOTER = Map.of("org.apache.spark.version", "3.5.0");

    private final List<Column> columns;
    private final MessageType schema;
    private final List<Statistics<?>> statistics = new ArrayList<>();
    private final UploadFile out;
    private final ParquetFileWriter file;
    private final List<ChunkWriter> chunks = new ArrayList<>();
    private ColumnChunkPageWriteStore pages;
    private int groupRows;
    private long rows;

    public RowFileWriter(List<Column> columns, Upload upload) throws IOException {
        this.columns = columns;
        schema = ParquetTypes.schema(columns);
        schema.getColumns().forEach(column -> statistics.add(Statistics.createStats(column.getPrimitiveType())));
        out = new UploadFile(upload);
        file = new ParquetFileWriter(
                out, schema, ParquetFileWriter.Mode.CREATE, 0, 0, STATISTICS_BYTES, STATISTICS_BYTES, true);
        file.start();
        pages = newPages();
    }

    /** Appends these rows, in this order. The cells' columns are the file's. */
    public void write(Cells cells, int[] rowNumbers) throws IOException {
        if (chunks.isEmpty()) {
            for (ColumnDescriptor column : schema.getColumns()) {
                int i = chunks.size();
                PageValues values = encodingFor(cells, i, rowNumbers);
                chunks.add(new ChunkWriter(values, column, pages.getPageWriter(column), statistics.get(i)));
            }
        }
        for (int column = 0; column < chunks.size(); column++) {
            chunks.get(column).write(cells, column, rowNumbers);
        }
        groupRows += rowNumbers.length;
        rows += rowNumbers.length;
        if (groupRows >= ROW_GROUP_ROWS) {
            endRowGroup();
        }
    }

    public long bufferedBytes() {
        return chunks.stream().mapToLong(ChunkWriter::bufferedBytes).sum();
    }

    public long writtenBytes() {
        return out.size();
    }

    /** Moves all that is buffered out of the heap. */
    public void endRowGroup() throws IOException {
        if (groupRows == 0) {
            return;
        }
        for (ChunkWriter chunk : chunks) {
            chunk.finish();
        }
        file.startBlock(groupRows);
        pages.flushToFileWriter(file);
        file.endBlock();
        pages.close();
        pages = newPages();
        chunks.clear();
        groupRows = 0;
    }

    public FileSummary finish() throws IOException {
        endRowGroup();
        file.end(FOOTER);
        out.finish();
        Map<String, ColumnRange> ranges = new LinkedHashMap<>();
        for (int i = 0; i < columns.size(); i++) {
            if (columns.get(i).type() != ColumnType.TEXT_LIST) {
                ranges.put(columns.get(i).name(), range(columns.get(i).type(), statistics.get(i)));
            }
        }
        return new FileSummary(out.size(), rows, ranges);
    }

    @Override
    public void close() throws IOException {
        out.close();
    }

    /** Ids and times take a dictionary only if the row group's first rows show them to repeat, as a window does. */
    private PageValues encodingFor(Cells cells, int column, int[] firstRows) {
        ColumnType type = columns.get(column).type();
        boolean direct = switch (type) {
            case BOOLEAN -> true;
            case LONG, TIMESTAMP -> !repeats(cells, column, firstRows);
            case TEXT, JSON, TEXT_LIST, DECIMAL, DOUBLE, DATE -> false;
        };
        return direct ? new DirectValues(type) : new DictionaryValues(type);
    }

    private static boolean repeats(Cells cells, int column, int[] rows) {
        int runs = 1;
        for (int i = 1; i < rows.length; i++) {
            runs += Objects.equals(cells.get(rows[i], column), cells.get(rows[i - 1], column)) ? 0 : 1;
        }
        return rows.length / runs >= REPEATING_RUN;
    }

    private ColumnChunkPageWriteStore newPages() {
        return new ColumnChunkPageWriteStore(
                Codecs.COMPRESSOR, schema, HeapByteBufferAllocator.getInstance(), STATISTICS_BYTES, true);
    }

    private static ColumnRange range(ColumnType type, Statistics<?> statistics) {
        if (!statistics.hasNonNullValue()) {
            return new ColumnRange(null, null, statistics.getNumNulls());
        }
        Function<Object, Object> decoder = ParquetTypes.decoder(type, statistics.type());
        return new ColumnRange(
                decoder.apply(statistics.genericGetMin()),
                decoder.apply(statistics.genericGetMax()),
                statistics.getNumNulls());
    }
}
