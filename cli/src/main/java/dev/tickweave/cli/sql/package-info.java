/** A user's query, run by DuckDB over one version of each lake table. */
@NullMarked
package dev.tickweave.cli.sql;

import org.jspecify.annotations.NullMarked;
