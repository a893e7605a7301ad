/** What a venue's package implements, and what it is given to do so. */
@NullMarked
package dev.tickweave.trades.venue;

import org.jspecify.annotations.NullMarked;
