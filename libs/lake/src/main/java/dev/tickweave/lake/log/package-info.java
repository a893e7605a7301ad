/** Which files make up a table, and the atomic step that changes that. */
@NullMarked
package dev.tickweave.sink.lake.log;

import org.jspecify.annotations.NullMarked;
