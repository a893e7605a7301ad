package dev.tickweave.rules.alerts.custom;

import dev.tickweave.core.json.Json;
import dev.tickweave.core.time.Micros;
import org.jspecify.annotations.Nullable;

/** More than this much of the base asset was traded in the span. */
record VolumePart(double above, long withinMicros) implements RulePart {
    /** The running volume and the span's are rounded differently, so the rule wakes a little early. */
    private static final double EARLY = 0.99;

    @Override
    public AlertRule.Trigger trigger() {
        return AlertRule.Trigger.TICK;
    }

    @Override
    public long trailMicros() {
        return withinMicros;
    }

    @Override
    public @Nullable PartEvidence judge(Situation at, Wakeup wakeup) {
        long from = at.startOf(withinMicros);
        double volume = at.trail().since(from).volume;
        if (volume <= above) {
            wakeup.volume = at.trail().runningVolume() + (above - volume) * EARLY;
            return null;
        }
        return new PartEvidence(
                "volume",
                above,
                volume,
                "traded " + PartEvidence.plain(volume) + " within " + PartEvidence.length(withinMicros),
                Json.object().put("volume", PartEvidence.decimal(volume)).put("from_time", Micros.toIso(from)));
    }
}
