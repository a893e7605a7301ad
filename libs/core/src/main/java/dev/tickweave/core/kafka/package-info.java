/** Topic names, and how to reach and prepare the broker. */
@NullMarked
package dev.tickweave.core.kafka;

import org.jspecify.annotations.NullMarked;
