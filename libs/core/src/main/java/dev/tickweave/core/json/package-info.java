/** JSON within stated limits, and the checks that every record's fields share. */
@NullMarked
package dev.tickweave.core.json;

import org.jspecify.annotations.NullMarked;
