/** Coinbase Exchange: matches checked against heartbeats, and refills. */
@NullMarked
package dev.tickweave.venues.coinbase;

import org.jspecify.annotations.NullMarked;
