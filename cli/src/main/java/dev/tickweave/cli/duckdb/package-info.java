/** The embedded DuckDB, which only the command uses. */
@NullMarked
package dev.tickweave.cli.duckdb;

import org.jspecify.annotations.NullMarked;
