/** Turns rows into data files, and data files into commits. */
@NullMarked
package dev.tickweave.lake.rows;

import org.jspecify.annotations.NullMarked;
