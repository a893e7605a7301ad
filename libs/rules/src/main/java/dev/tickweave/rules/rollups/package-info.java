/** Declared streams at run time: validation into clean tables, and windowed rollups. */
@NullMarked
package dev.tickweave.rules.rollups;

import org.jspecify.annotations.NullMarked;
