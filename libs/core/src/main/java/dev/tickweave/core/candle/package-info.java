/** Candles as every part sees them: widths, statuses and their ranks, a venue's own candles, and wider ones. */
@NullMarked
package dev.tickweave.core.candle;

import org.jspecify.annotations.NullMarked;
