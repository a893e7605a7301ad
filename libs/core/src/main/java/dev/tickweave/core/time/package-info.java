/** Instants as epoch microseconds, and the rules for reading them. */
@NullMarked
package dev.tickweave.core.time;

import org.jspecify.annotations.NullMarked;
