/** What is stored about one instrument, as features and studies read it. */
@NullMarked
package dev.tickweave.history.market;

import org.jspecify.annotations.NullMarked;
