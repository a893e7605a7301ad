/** A row for each step of time, made only from what was known by then. */
@NullMarked
package dev.tickweave.history.features;

import org.jspecify.annotations.NullMarked;
