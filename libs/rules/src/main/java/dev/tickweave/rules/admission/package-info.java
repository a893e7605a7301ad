/** Validates what arrives, and routes it to the task that owns its instrument. */
@NullMarked
package dev.tickweave.rules.admission;

import org.jspecify.annotations.NullMarked;
