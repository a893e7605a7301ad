/** Trains the bundled model and measures it. Kept with the tests so that no service ships it. */
@NullMarked
package dev.tickweave.sentiment.training;

import org.jspecify.annotations.NullMarked;
