/** Joins stored trades and candles to the stored articles and macro values again. */
@NullMarked
package dev.tickweave.history.rejoin;

import org.jspecify.annotations.NullMarked;
