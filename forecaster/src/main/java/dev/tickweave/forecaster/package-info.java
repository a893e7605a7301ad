/** The service that stores each hour's forecasts. */
@NullMarked
package dev.tickweave.forecaster;

import org.jspecify.annotations.NullMarked;
