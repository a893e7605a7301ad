/** OKX: spot, swaps and futures, whose sizes are contracts. */
@NullMarked
package dev.tickweave.venues.okx;

import org.jspecify.annotations.NullMarked;
