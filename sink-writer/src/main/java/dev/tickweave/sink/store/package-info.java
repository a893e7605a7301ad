/** What the stores that write a row at a time have in common. */
@NullMarked
package dev.tickweave.sink.store;

import org.jspecify.annotations.NullMarked;
