/** How good a forecast was. */
@NullMarked
package dev.tickweave.forecast.scoring;

import org.jspecify.annotations.NullMarked;
