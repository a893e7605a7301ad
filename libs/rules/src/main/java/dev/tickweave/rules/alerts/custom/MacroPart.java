package dev.tickweave.rules.alerts.custom;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.context.ContextChange;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A series has a value for a new period, which became known in the span. */
record MacroPart(String series, long withinMicros) implements RulePart {
    @Override
    public AlertRule.Trigger trigger() {
        return AlertRule.Trigger.RELEASE;
    }

    @Override
    public @Nullable PartEvidence judge(Situation at, Wakeup wakeup) {
        NavigableMap<Long, ContextChange.ReleaseKnown> releases =
                at.inputs().macro.newPeriods(series);
        Map.Entry<Long, ContextChange.ReleaseKnown> last = releases.floorEntry(at.timeMicros());
        if (last == null || last.getKey() < at.timeMicros() - withinMicros) {
            // Only one task is told of a release, so the others look again.
            long soon = at.timeMicros() + Micros.SECOND;
            wakeup.timeMicros = Math.min(soon, Objects.requireNonNullElse(releases.higherKey(at.timeMicros()), soon));
            return null;
        }
        return evidence("after ", last.getValue());
    }

    static PartEvidence evidence(String lead, ContextChange.ReleaseKnown release) {
        String period = LocalDate.ofEpochDay(release.epochDay()).toString();
        String value = Decimals.toPlain(release.value());
        ObjectNode figures = Json.object()
                .put("series", release.indicator())
                .put("date", period)
                .put("value", new BigDecimal(value))
                .put("known_at", Micros.toIso(release.knownMicros()))
                .put("estimated", release.estimated());
        String words = lead + release.indicator() + " came out at " + value + " for " + period;
        return new PartEvidence("macro", 0, release.value().doubleValue(), words, figures);
    }
}
