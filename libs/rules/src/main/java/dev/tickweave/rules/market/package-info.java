/** The task that owns a share of the instruments, and ties their rules together. */
@NullMarked
package dev.tickweave.rules.market;

import org.jspecify.annotations.NullMarked;
