package dev.tickweave.rules.alerts.custom;

/**
 * What a rule is judged on.
 *
 * @param lastAlertMicros when the rule last fired before this, or {@link RuleMemory#NEVER}
 */
record Situation(long timeMicros, long lastAlertMicros, PriceTrail trail, RuleInputs inputs) {
    /** The start of a span that ends now. What led to one alert does not count towards the next. */
    long startOf(long withinMicros) {
        return Math.max(timeMicros - withinMicros, lastAlertMicros + 1);
    }
}
