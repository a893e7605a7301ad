/** Reads the lake's candles at any width, and finds those that are missing. */
@NullMarked
package dev.tickweave.history.candles;

import org.jspecify.annotations.NullMarked;
