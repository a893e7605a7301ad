/** Features and studies as the command writes them. */
@NullMarked
package dev.tickweave.cli.research;

import org.jspecify.annotations.NullMarked;
