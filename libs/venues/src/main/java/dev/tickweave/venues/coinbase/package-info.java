/** Coinbase Exchange: matches checked against heartbeats, and refills. */
@NullMarked
package dev.tickweave.trades.coinbase;

import org.jspecify.annotations.NullMarked;
