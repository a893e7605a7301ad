/** Articles and their identity. */
@NullMarked
package dev.tickweave.core.news;

import org.jspecify.annotations.NullMarked;
