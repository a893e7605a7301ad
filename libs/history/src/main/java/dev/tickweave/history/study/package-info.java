/** What prices did before and after headlines or macro releases, against what they usually do. */
@NullMarked
package dev.tickweave.history.study;

import org.jspecify.annotations.NullMarked;
