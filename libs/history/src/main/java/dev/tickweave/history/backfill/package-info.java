/** Downloads history from the venues, and skips what the lake already has. */
@NullMarked
package dev.tickweave.history.backfill;

import org.jspecify.annotations.NullMarked;
