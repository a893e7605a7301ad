/** Fits and validates a model on the recorded past. */
@NullMarked
package dev.tickweave.forecast.training;

import org.jspecify.annotations.NullMarked;
