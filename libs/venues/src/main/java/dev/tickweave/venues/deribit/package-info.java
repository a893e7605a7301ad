/** Deribit, from recordings. */
@NullMarked
package dev.tickweave.venues.deribit;

import org.jspecify.annotations.NullMarked;
