package dev.tickweave.lake.parquet;

import java.util.Map;

/** A finished Parquet file: its size, and what its statistics say of each column that is not a list. */
public record FileSummary(long bytes, long rows, Map<String, ColumnRange> ranges) {}
