/** The table log as Delta Lake. No other package knows of delta-standalone or of Hadoop's file systems. */
@NullMarked
package dev.tickweave.lake.delta;

import org.jspecify.annotations.NullMarked;
