/** Hyperliquid, from recordings. */
@NullMarked
package dev.tickweave.venues.hyperliquid;

import org.jspecify.annotations.NullMarked;
