/** Which files make up a table, and the atomic step that changes that. */
@NullMarked
package dev.tickweave.lake.log;

import org.jspecify.annotations.NullMarked;
