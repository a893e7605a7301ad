/** Why a record is refused. */
@NullMarked
package dev.tickweave.core.refusal;

import org.jspecify.annotations.NullMarked;
