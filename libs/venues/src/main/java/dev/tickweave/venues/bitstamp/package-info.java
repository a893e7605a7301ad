/** Bitstamp, from recordings. */
@NullMarked
package dev.tickweave.venues.bitstamp;

import org.jspecify.annotations.NullMarked;
