/** The dashboard's variables, and whom they let in. */
@NullMarked
package dev.tickweave.core.settings.dashboard;

import org.jspecify.annotations.NullMarked;
