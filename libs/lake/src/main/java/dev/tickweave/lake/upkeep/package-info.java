/** Keeps a table healthy: few files, a short log and no litter. */
@NullMarked
package dev.tickweave.lake.upkeep;

import org.jspecify.annotations.NullMarked;
