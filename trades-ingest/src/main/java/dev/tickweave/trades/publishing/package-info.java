/** Everything that we send to Kafka. */
@NullMarked
package dev.tickweave.trades.publishing;

import org.jspecify.annotations.NullMarked;
