/** Spark programs, each run as a process of its own. */
@NullMarked
package dev.tickweave.spark;

import org.jspecify.annotations.NullMarked;
