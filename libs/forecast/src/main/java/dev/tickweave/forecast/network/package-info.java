/** A small neural network, and how it learns. */
@NullMarked
package dev.tickweave.forecast.network;

import org.jspecify.annotations.NullMarked;
