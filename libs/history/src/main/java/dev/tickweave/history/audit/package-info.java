/** Checks the stores against raw_trades and each other, with no code of the enricher's. */
@NullMarked
package dev.tickweave.history.audit;

import org.jspecify.annotations.NullMarked;
