/** Rows as a table, CSV, JSON lines or Parquet, on the terminal or in a file. */
@NullMarked
package dev.tickweave.cli.output;

import org.jspecify.annotations.NullMarked;
