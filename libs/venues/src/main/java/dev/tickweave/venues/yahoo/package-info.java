/** Yahoo Finance's stream of quotes. */
@NullMarked
package dev.tickweave.trades.yahoo;

import org.jspecify.annotations.NullMarked;
