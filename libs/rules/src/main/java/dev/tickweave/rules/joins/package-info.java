/** Trades joined to articles: as known at the time, in pairs, and by the move that followed. */
@NullMarked
package dev.tickweave.enricher.joins;

import org.jspecify.annotations.NullMarked;
