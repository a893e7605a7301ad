/** Everything that we send to Kafka. */
@NullMarked
package dev.tickweave.trades.outbox;

import org.jspecify.annotations.NullMarked;
