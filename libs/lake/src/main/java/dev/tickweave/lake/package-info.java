/** The lake: its settings, the store that writes it and the reader. Free of any framework. */
@NullMarked
package dev.tickweave.lake;

import org.jspecify.annotations.NullMarked;
