/** Runs the rules inside the transactions of Kafka Streams. */
@NullMarked
package dev.tickweave.enricher.streams;

import org.jspecify.annotations.NullMarked;
