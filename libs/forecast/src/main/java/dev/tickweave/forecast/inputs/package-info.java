/** What a forecast is made from. */
@NullMarked
package dev.tickweave.forecast.inputs;

import org.jspecify.annotations.NullMarked;
