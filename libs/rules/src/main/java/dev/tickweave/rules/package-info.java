/** The rules that turn records into rows. They know neither Kafka Streams nor any store. */
@NullMarked
package dev.tickweave.rules;

import org.jspecify.annotations.NullMarked;
