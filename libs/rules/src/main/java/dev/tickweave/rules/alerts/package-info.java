/** Alerts, each with the evidence for it. */
@NullMarked
package dev.tickweave.enricher.alerts;

import org.jspecify.annotations.NullMarked;
