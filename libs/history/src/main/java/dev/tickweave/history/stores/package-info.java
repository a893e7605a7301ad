/** Replaces stored rows in the lake and in PostgreSQL together. */
@NullMarked
package dev.tickweave.history.stores;

import org.jspecify.annotations.NullMarked;
