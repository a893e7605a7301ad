/** The articles and macro values that trades are joined to, by when each became known. */
@NullMarked
package dev.tickweave.enricher.context;

import org.jspecify.annotations.NullMarked;
