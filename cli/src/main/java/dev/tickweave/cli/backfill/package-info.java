/** Runs backfills through a folder's pipeline. */
@NullMarked
package dev.tickweave.cli.backfill;

import org.jspecify.annotations.NullMarked;
