/** Works out instruments' trades, candles, holes and state again, from the lake's record of them. */
@NullMarked
package dev.tickweave.history.rebuild;

import org.jspecify.annotations.NullMarked;
