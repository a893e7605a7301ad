/** Trade ids: which were seen, which are missing, and what that proves. */
@NullMarked
package dev.tickweave.rules.gaps;

import org.jspecify.annotations.NullMarked;
