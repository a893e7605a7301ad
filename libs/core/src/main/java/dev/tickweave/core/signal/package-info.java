/** What the stages tell each other beside the data. */
@NullMarked
package dev.tickweave.core.signal;

import org.jspecify.annotations.NullMarked;
