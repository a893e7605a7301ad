package dev.tickweave.lake.parquet;

import java.io.IOException;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.PageWriter;
import org.apache.parquet.column.statistics.Statistics;

/** Encodes the values of one column chunk that are not null, a page at a time and a run of equal ones at once. */
interface PageValues {
    /** Adds a value {@code count} times, and widens the page's statistics to cover it. */
    void add(Object value, int count, Statistics<?> statistics);

    /** Roughly the heap that the open page and any dictionary hold. */
    long bufferedBytes();

    /** Whether the open page should end before it takes another value. */
    boolean isPageFull();

    Encoding encoding();

    /** The open page's bytes, which are valid until {@link #nextPage}. */
    BytesInput page() throws IOException;

    void nextPage();

    /** Ends the chunk. */
    void writeDictionary(PageWriter pages) throws IOException;
}
