package dev.tickweave.lake.parquet;

import dev.tickweave.core.table.ColumnType;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.PageWriter;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.column.values.ValuesWriter;
import org.apache.parquet.column.values.delta.DeltaBinaryPackingValuesWriterForLong;
import org.apache.parquet.column.values.plain.BooleanPlainValuesWriter;

/** Values that gain nothing from a dictionary: ids and times as packed differences, and booleans as bits. */
final class DirectValues implements PageValues {
    private final ValuesWriter writer;

    DirectValues(ColumnType type) {
        writer = type == ColumnType.BOOLEAN
                ? new BooleanPlainValuesWriter()
                : new DeltaBinaryPackingValuesWriterForLong(
                        ChunkWriter.FIRST_BUFFER_BYTES, ChunkWriter.PAGE_BYTES, HeapByteBufferAllocator.getInstance());
    }

    @Override
    public void add(Object value, int count, Statistics<?> statistics) {
        if (value instanceof Long boxed) {
            long number = boxed;
            statistics.updateStats(number);
            for (int i = 0; i < count; i++) {
                writer.writeLong(number);
            }
        } else {
            statistics.updateStats((Boolean) value);
            for (int i = 0; i < count; i++) {
                writer.writeBoolean((Boolean) value);
            }
        }
    }

    @Override
    public long bufferedBytes() {
        return writer.getBufferedSize();
    }

    @Override
    public boolean isPageFull() {
        return false;
    }

    @Override
    public Encoding encoding() {
        return writer.getEncoding();
    }

    @Override
    public BytesInput page() {
        return writer.getBytes();
    }

    @Override
    public void nextPage() {
        writer.reset();
    }

    @Override
    public void writeDictionary(PageWriter pages) {}
}
