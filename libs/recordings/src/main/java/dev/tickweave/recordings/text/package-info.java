/** Text, CSV and JSON as people save them, whatever they hold. Faults are thrown as a RefusedException. */
@NullMarked
package dev.tickweave.recordings.text;

import org.jspecify.annotations.NullMarked;
