/** Declared streams at run time: validation into clean tables, and windowed rollups. */
@NullMarked
package dev.tickweave.enricher.rollups;

import org.jspecify.annotations.NullMarked;
