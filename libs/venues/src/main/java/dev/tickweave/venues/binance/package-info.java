/** Binance spot: the trade stream, and refills from single or aggregate trades. */
@NullMarked
package dev.tickweave.venues.binance;

import org.jspecify.annotations.NullMarked;
