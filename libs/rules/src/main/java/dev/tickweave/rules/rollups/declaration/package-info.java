/** What a file of declared streams says, and its checks. Free of frameworks, so the command uses it too. */
@NullMarked
package dev.tickweave.rules.rollups.declaration;

import org.jspecify.annotations.NullMarked;
