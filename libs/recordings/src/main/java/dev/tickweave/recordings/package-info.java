/** Reads recorded files into topic records, recognising each format by its content. */
@NullMarked
package dev.tickweave.recordings;

import org.jspecify.annotations.NullMarked;
