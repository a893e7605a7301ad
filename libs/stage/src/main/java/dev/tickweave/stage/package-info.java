/** The start-up that every service shares. */
@NullMarked
package dev.tickweave.stage;

import org.jspecify.annotations.NullMarked;
