/** Environment variables, checked. */
@NullMarked
package dev.tickweave.core.settings;

import org.jspecify.annotations.NullMarked;
