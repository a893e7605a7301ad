/** Turns rows into data files, and data files into commits. */
@NullMarked
package dev.tickweave.sink.lake.rows;

import org.jspecify.annotations.NullMarked;
