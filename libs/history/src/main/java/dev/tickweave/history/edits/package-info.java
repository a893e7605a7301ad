/** Changes to what is stored: what each is, how it is remembered until it is done, and what carries it out. */
@NullMarked
package dev.tickweave.history.edits;

import org.jspecify.annotations.NullMarked;
