/** The variables of sink-writer and of the stores that it writes. */
@NullMarked
package dev.tickweave.core.settings.stores;

import org.jspecify.annotations.NullMarked;
