/** Trades, quotes and the instruments they belong to. */
@NullMarked
package dev.tickweave.core.market;

import org.jspecify.annotations.NullMarked;
