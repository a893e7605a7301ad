package dev.tickweave.lake.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.table.ColumnType;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageWriter;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.column.values.ValuesWriter;
import org.apache.parquet.column.values.plain.FixedLenByteArrayPlainValuesWriter;
import org.apache.parquet.column.values.plain.PlainValuesWriter;
import org.apache.parquet.io.api.Binary;
import org.jspecify.annotations.Nullable;

/**
 * Values as indexes into a dictionary, so that each distinct one is converted once per chunk and compared once per
 * page. Once the dictionary is full, the chunk's later pages hold their values plainly.
 */
final class DictionaryValues implements PageValues {
    private static final int FULL_DICTIONARY_BYTES = 4 << 20;
    /** What the map, the key and the stored form cost on the heap, beside the value's own bytes. */
    private static final int ENTRY_OVERHEAD_BYTES = 150;

    private final ValuesWriter dictionary;
    private final ValuesWriter plain;
    private final Runs indexes = new Runs();
    private Map<Object, Entry> entries = new HashMap<>();
    private int distinct;
    private long dictionaryBytes;
    private boolean overflowed;
    private int pageNumber;
    private @Nullable BigDecimal pageLowest;
    private @Nullable BigDecimal pageHighest;

    private static final class Entry {
        final int index;
        final Object stored;
        int lastPage = -1;

        Entry(int index, Object stored) {
            this.index = index;
            this.stored = stored;
        }
    }

    DictionaryValues(ColumnType type) {
        dictionary = plainWriter(type);
        plain = plainWriter(type);
    }

    @Override
    public void add(Object value, int count, Statistics<?> statistics) {
        if (overflowed) {
            Object stored = toStored(value);
            cover(value, stored, statistics);
            for (int i = 0; i < count; i++) {
                write(stored, plain);
            }
            return;
        }
        Entry entry = entries.get(value);
        if (entry == null) {
            entry = new Entry(distinct++, toStored(value));
            entries.put(value, entry);
            write(entry.stored, dictionary);
            dictionaryBytes += ENTRY_OVERHEAD_BYTES + (entry.stored instanceof Binary bytes ? 3L * bytes.length() : 0);
        }
        if (entry.lastPage != pageNumber) {
            entry.lastPage = pageNumber;
            cover(value, entry.stored, statistics);
        }
        indexes.add(entry.index, count);
    }

    @Override
    public long bufferedBytes() {
        return indexes.heapBytes()
                + (overflowed ? dictionary.getBufferedSize() + plain.getBufferedSize() : dictionaryBytes);
    }

    @Override
    public boolean isPageFull() {
        return overflowed
                ? plain.getBufferedSize() >= ChunkWriter.PAGE_BYTES
                : dictionaryBytes >= FULL_DICTIONARY_BYTES;
    }

    @Override
    public Encoding encoding() {
        return overflowed || distinct == 0 ? Encoding.PLAIN : Encoding.RLE_DICTIONARY;
    }

    @Override
    public BytesInput page() throws IOException {
        if (encoding() == Encoding.PLAIN) {
            return plain.getBytes();
        }
        int bitWidth = Math.max(1, BytesUtils.getWidthFromMaxInt(distinct - 1));
        return BytesInput.concat(BytesInput.from(new byte[] {(byte) bitWidth}), indexes.encode(bitWidth));
    }

    @Override
    public void nextPage() {
        pageNumber++;
        indexes.clear();
        pageLowest = null;
        pageHighest = null;
        plain.reset();
        if (!overflowed && dictionaryBytes >= FULL_DICTIONARY_BYTES) {
            overflowed = true;
            entries = Map.of();
        }
    }

    @Override
    public void writeDictionary(PageWriter pages) throws IOException {
        if (distinct > 0) {
            pages.writeDictionaryPage(new DictionaryPage(dictionary.getBytes(), distinct, Encoding.PLAIN));
        }
    }

    private static ValuesWriter plainWriter(ColumnType type) {
        HeapByteBufferAllocator heap = HeapByteBufferAllocator.getInstance();
        return type == ColumnType.DECIMAL
                ? new FixedLenByteArrayPlainValuesWriter(
                        ParquetTypes.DECIMAL_BYTES, ChunkWriter.FIRST_BUFFER_BYTES, ChunkWriter.PAGE_BYTES, heap)
                : new PlainValuesWriter(ChunkWriter.FIRST_BUFFER_BYTES, ChunkWriter.PAGE_BYTES, heap);
    }

    /** A Binary, a Double, a Long or an Integer. */
    private static Object toStored(Object value) {
        if (value instanceof BigDecimal decimal) {
            return ParquetTypes.toBinary(decimal);
        }
        if (value instanceof String text) {
            return Binary.fromConstantByteArray(text.getBytes(UTF_8));
        }
        return value instanceof LocalDate date ? Integer.valueOf(Math.toIntExact(date.toEpochDay())) : value;
    }

    /** Decimals are compared much faster than their bytes are. */
    private boolean widensPage(BigDecimal value) {
        boolean widens = false;
        if (pageLowest == null || value.compareTo(pageLowest) < 0) {
            pageLowest = value;
            widens = true;
        }
        if (pageHighest == null || value.compareTo(pageHighest) > 0) {
            pageHighest = value;
            widens = true;
        }
        return widens;
    }

    private void cover(Object value, Object stored, Statistics<?> statistics) {
        if (value instanceof BigDecimal decimal && !widensPage(decimal)) {
            return;
        }
        if (stored instanceof Binary bytes) {
            statistics.updateStats(bytes);
        } else if (stored instanceof Double number) {
            statistics.updateStats(number.doubleValue());
        } else if (stored instanceof Long number) {
            statistics.updateStats(number.longValue());
        } else {
            statistics.updateStats(((Integer) stored).intValue());
        }
    }

    private static void write(Object stored, ValuesWriter to) {
        if (stored instanceof Binary bytes) {
            to.writeBytes(bytes);
        } else if (stored instanceof Double number) {
            to.writeDouble(number);
        } else if (stored instanceof Long number) {
            to.writeLong(number);
        } else {
            to.writeInteger((Integer) stored);
        }
    }
}
