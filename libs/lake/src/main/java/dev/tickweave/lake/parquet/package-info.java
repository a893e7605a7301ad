/** Parquet files, written and read column by column. */
@NullMarked
package dev.tickweave.sink.lake.parquet;

import org.jspecify.annotations.NullMarked;
