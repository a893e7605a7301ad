/** The compact encoding of private topics and stored state. */
@NullMarked
package dev.tickweave.core.binary;

import org.jspecify.annotations.NullMarked;
