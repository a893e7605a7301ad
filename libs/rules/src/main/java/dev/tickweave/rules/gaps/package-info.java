/** Trade ids: which were seen, which are missing, and what that proves. */
@NullMarked
package dev.tickweave.enricher.gaps;

import org.jspecify.annotations.NullMarked;
