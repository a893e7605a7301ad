/** The trained weights that turn a headline's features into a score. */
@NullMarked
package dev.tickweave.sentiment.linear;

import org.jspecify.annotations.NullMarked;
