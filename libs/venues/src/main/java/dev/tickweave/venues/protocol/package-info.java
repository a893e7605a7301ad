/** What a venue's package implements, and what it is given to do so. */
@NullMarked
package dev.tickweave.venues.protocol;

import org.jspecify.annotations.NullMarked;
