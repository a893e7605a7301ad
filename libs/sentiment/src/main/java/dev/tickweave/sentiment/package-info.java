/** Scores a headline and names the assets it is about. */
@NullMarked
package dev.tickweave.sentiment;

import org.jspecify.annotations.NullMarked;
