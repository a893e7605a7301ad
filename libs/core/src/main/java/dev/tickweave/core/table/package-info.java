/** Each table's one declaration, and the batches of rows that travel to the stores. */
@NullMarked
package dev.tickweave.core.table;

import org.jspecify.annotations.NullMarked;
