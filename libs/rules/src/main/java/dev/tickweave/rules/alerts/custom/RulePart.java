package dev.tickweave.rules.alerts.custom;

import org.jspecify.annotations.Nullable;

/** One condition of a rule. It holds no state, so that all tasks can share it. */
interface RulePart {
    AlertRule.Trigger trigger();

    /** The evidence if it holds. If not, it returns null and tells {@code wakeup} what must happen before it can. */
    @Nullable
    PartEvidence judge(Situation at, Wakeup wakeup);

    /** How far back it needs prices and volumes. */
    default long trailMicros() {
        return 0;
    }
}
