/** Takes back an instrument, a source or a series. */
@NullMarked
package dev.tickweave.history.forget;

import org.jspecify.annotations.NullMarked;
