/** Brings the stores back into agreement. */
@NullMarked
package dev.tickweave.history.repair;

import org.jspecify.annotations.NullMarked;
