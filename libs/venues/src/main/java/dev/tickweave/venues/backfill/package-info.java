/** What a venue offers of its past: candles and funding over REST, and files in an archive. */
@NullMarked
package dev.tickweave.venues.backfill;

import org.jspecify.annotations.NullMarked;
