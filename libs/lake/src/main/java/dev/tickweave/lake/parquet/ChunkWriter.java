package dev.tickweave.lake.parquet;

import java.io.IOException;
import java.util.List;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.PageWriter;
import org.apache.parquet.column.statistics.Statistics;
import org.jspecify.annotations.Nullable;

/**
 * One column of one row group. It feeds parquet-java's encoders and page writer directly, because that library's
 * {@code ColumnWriter} hashes and compares every value, and most of ours repeat their neighbour.
 */
final class ChunkWriter {
    static final int FIRST_BUFFER_BYTES = 256;
    static final int PAGE_BYTES = 1 << 20;

    private static final int PAGE_ROWS = 32_768;
    private static final int EMPTY_LIST = 1;
    private static final int NULL_ELEMENT = 2;
    private static final int ELEMENT = 3;

    private final ColumnDescriptor descriptor;
    private final PageWriter pages;
    private final PageValues values;
    private final Runs definitionLevels = new Runs();
    private final Runs repetitionLevels = new Runs();
    private final Statistics<?> fileStatistics;
    private Statistics<?> pageStatistics;
    private int pageRows;

    /** Each page's statistics are merged into {@code fileStatistics}. */
    ChunkWriter(PageValues values, ColumnDescriptor descriptor, PageWriter pages, Statistics<?> fileStatistics) {
        this.values = values;
        this.descriptor = descriptor;
        this.pages = pages;
        this.fileStatistics = fileStatistics;
        pageStatistics = Statistics.createStats(descriptor.getPrimitiveType());
    }

    @SuppressWarnings("ReferenceEquality") // Equal neighbours are the same instance; a miss costs only time.
    void write(Cells cells, int column, int[] rows) throws IOException {
        boolean isList = descriptor.getMaxRepetitionLevel() > 0;
        for (int start = 0; start < rows.length; ) {
            Object value = cells.get(rows[start], column);
            int end = start + 1;
            if (isList) {
                addList((List<?>) value);
            } else {
                while (end < rows.length && cells.get(rows[end], column) == value) {
                    end++;
                }
                addRun(value, value == null ? 0 : 1, end - start);
            }
            pageRows += end - start;
            if (pageRows >= PAGE_ROWS || values.isPageFull()) {
                endPage();
            }
            start = end;
        }
    }

    long bufferedBytes() {
        return pages.getMemSize()
                + values.bufferedBytes()
                + definitionLevels.heapBytes()
                + repetitionLevels.heapBytes();
    }

    void finish() throws IOException {
        if (pageRows > 0) {
            endPage();
        }
        values.writeDictionary(pages);
    }

    private void addRun(@Nullable Object value, int definitionLevel, int count) {
        definitionLevels.add(definitionLevel, count);
        if (value == null) {
            pageStatistics.incrementNumNulls(count);
        } else {
            values.add(value, count, pageStatistics);
        }
    }

    private void addList(@Nullable List<?> list) {
        if (list == null || list.isEmpty()) {
            repetitionLevels.add(0, 1);
            addRun(null, list == null ? 0 : EMPTY_LIST, 1);
            return;
        }
        for (int i = 0; i < list.size(); i++) {
            Object element = list.get(i);
            repetitionLevels.add(i == 0 ? 0 : 1, 1);
            addRun(element, element == null ? NULL_ELEMENT : ELEMENT, 1);
        }
    }

    private void endPage() throws IOException {
        BytesInput page = BytesInput.concat(
                encode(repetitionLevels, descriptor.getMaxRepetitionLevel()),
                encode(definitionLevels, descriptor.getMaxDefinitionLevel()),
                values.page());
        pages.writePage(
                page,
                definitionLevels.valueCount(),
                pageRows,
                pageStatistics,
                Encoding.RLE,
                Encoding.RLE,
                values.encoding());
        fileStatistics.mergeStatistics(pageStatistics);
        pageStatistics = Statistics.createStats(descriptor.getPrimitiveType());
        repetitionLevels.clear();
        definitionLevels.clear();
        values.nextPage();
        pageRows = 0;
    }

    /** Levels follow their length in bytes, and are left out where there is only one. */
    private static BytesInput encode(Runs levels, int highest) throws IOException {
        if (highest == 0) {
            return BytesInput.empty();
        }
        BytesInput encoded = levels.encode(BytesUtils.getWidthFromMaxInt(highest));
        return BytesInput.concat(BytesInput.fromInt(Math.toIntExact(encoded.size())), encoded);
    }
}
