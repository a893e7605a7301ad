/** Macro values and when they became known. */
@NullMarked
package dev.tickweave.core.macro;

import org.jspecify.annotations.NullMarked;
