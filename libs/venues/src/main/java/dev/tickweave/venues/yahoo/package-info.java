/** Yahoo Finance's stream of quotes. */
@NullMarked
package dev.tickweave.venues.yahoo;

import org.jspecify.annotations.NullMarked;
