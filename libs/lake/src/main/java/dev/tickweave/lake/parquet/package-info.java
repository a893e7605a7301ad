/** Parquet files, written and read column by column. */
@NullMarked
package dev.tickweave.lake.parquet;

import org.jspecify.annotations.NullMarked;
