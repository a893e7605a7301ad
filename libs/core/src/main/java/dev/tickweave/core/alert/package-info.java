/** Alerts as users receive them. */
@NullMarked
package dev.tickweave.core.alert;

import org.jspecify.annotations.NullMarked;
