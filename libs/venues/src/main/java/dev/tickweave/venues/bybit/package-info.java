/** Bybit's contracts and spot market, whose ids prove nothing, so that candles are checked against its own. */
@NullMarked
package dev.tickweave.venues.bybit;

import org.jspecify.annotations.NullMarked;
