/** Forecasts of volatility: making, keeping and scoring them. */
@NullMarked
package dev.tickweave.forecast;

import org.jspecify.annotations.NullMarked;
