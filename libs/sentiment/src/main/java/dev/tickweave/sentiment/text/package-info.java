/** Reads a headline: its words, its language, and the good and bad news in it. */
@NullMarked
package dev.tickweave.sentiment.text;

import org.jspecify.annotations.NullMarked;
