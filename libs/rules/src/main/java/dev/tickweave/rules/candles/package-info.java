/** Candles, and the status that says whether each is proved whole. */
@NullMarked
package dev.tickweave.rules.candles;

import org.jspecify.annotations.NullMarked;
