/** FRED's CSV and API replies as macro values. Free of frameworks, so that a file and a poll share them. */
@NullMarked
package dev.tickweave.recordings.macro;

import org.jspecify.annotations.NullMarked;
