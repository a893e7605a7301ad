/** The alert rules that users write: their file, their parts, and the judging of them. */
@NullMarked
package dev.tickweave.rules.alerts.custom;

import org.jspecify.annotations.NullMarked;
