/** Loopback servers that speak the venues' wire formats, and fail on command. */
@NullMarked
package dev.tickweave.simulator;

import org.jspecify.annotations.NullMarked;
