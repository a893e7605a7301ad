/** Long-running work on a thread of its own. */
@NullMarked
package dev.tickweave.core.threads;

import org.jspecify.annotations.NullMarked;
