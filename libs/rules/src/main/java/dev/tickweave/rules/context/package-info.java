/** The articles and macro values that trades are joined to, by when each became known. */
@NullMarked
package dev.tickweave.rules.context;

import org.jspecify.annotations.NullMarked;
