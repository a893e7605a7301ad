/** What each instrument is, and a perpetual's funding, open interest and liquidations. */
@NullMarked
package dev.tickweave.rules.contracts;

import org.jspecify.annotations.NullMarked;
