/** Trying the users' alert rules on stored history, by the code that the enricher runs. */
@NullMarked
package dev.tickweave.history.trial;

import org.jspecify.annotations.NullMarked;
