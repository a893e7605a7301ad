/** The venues whose trades can be recorded, a package for each. */
@NullMarked
package dev.tickweave.venues;

import org.jspecify.annotations.NullMarked;
