/** Alerts, each with the evidence for it. */
@NullMarked
package dev.tickweave.rules.alerts;

import org.jspecify.annotations.NullMarked;
