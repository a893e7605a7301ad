/** What a store must do to take rows from Kafka exactly once. */
@NullMarked
package dev.tickweave.core.store;

import org.jspecify.annotations.NullMarked;
