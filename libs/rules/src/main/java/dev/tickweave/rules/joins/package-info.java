/** Trades joined to articles: as known at the time, in pairs, and by the move that followed. */
@NullMarked
package dev.tickweave.rules.joins;

import org.jspecify.annotations.NullMarked;
