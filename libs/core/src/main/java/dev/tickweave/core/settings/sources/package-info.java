/** The variables of the services that poll. */
@NullMarked
package dev.tickweave.core.settings.sources;

import org.jspecify.annotations.NullMarked;
