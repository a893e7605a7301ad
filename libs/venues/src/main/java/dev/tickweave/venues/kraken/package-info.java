/** Kraken spot: the v2 socket, refills by time, and its time-and-sales files. */
@NullMarked
package dev.tickweave.venues.kraken;

import org.jspecify.annotations.NullMarked;
