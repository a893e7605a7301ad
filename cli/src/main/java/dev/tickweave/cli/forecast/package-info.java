/** Tells the user how forecasts and models did. */
@NullMarked
package dev.tickweave.cli.forecast;

import org.jspecify.annotations.NullMarked;
