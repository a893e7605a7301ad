package dev.tickweave.rules.alerts.custom;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.time.Micros;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The price has left the 90% band of the earliest forecast that is still running. It holds once for each forecast. */
record BandPart(long horizonMicros) implements RulePart {
    @Override
    public AlertRule.Trigger trigger() {
        return AlertRule.Trigger.TICK;
    }

    /** The price that a forecast starts from may be older than the forecast. */
    @Override
    public long trailMicros() {
        return horizonMicros + Micros.HOUR;
    }

    @Override
    public @Nullable PartEvidence judge(Situation at, Wakeup wakeup) {
        TimedValues bands = at.inputs().bands;
        wakeup.atInput(bands.nextAfter(at.timeMicros()));
        List<TimedValues.Value> edges = bands.between(at.timeMicros() - horizonMicros + 1, at.timeMicros()).stream()
                .filter(edge -> Math.abs(edge.tag()) == horizonMicros)
                .limit(2)
                .toList();
        if (edges.size() < 2 || edges.get(0).timeMicros() != edges.get(1).timeMicros()) {
            return null;
        }
        long made = edges.get(0).timeMicros();
        wakeup.atInput(Math.min(wakeup.timeMicros, made + horizonMicros));
        double base = at.trail().closeBefore(made, Micros.HOUR);
        if (Double.isNaN(base) || at.lastAlertMicros() >= made) {
            return null;
        }
        double low = base * StrictMath.exp(edges.get(0).amount());
        double high = base * StrictMath.exp(edges.get(1).amount());
        double price = at.trail().price();
        if (price >= low && price <= high) {
            wakeup.low = low;
            wakeup.high = high;
            return null;
        }
        double move = price / base - 1;
        String words = String.format(
                Locale.ROOT,
                "is %+.2f%% since %s, outside the forecast's band of %+.2f%% to %+.2f%%",
                move * 100,
                Micros.toIso(made),
                (low / base - 1) * 100,
                (high / base - 1) * 100);
        ObjectNode figures = Json.object()
                .put("made_at", Micros.toIso(made))
                .put("from_price", PartEvidence.decimal(base))
                .put("low_price", PartEvidence.decimal(low))
                .put("high_price", PartEvidence.decimal(high));
        return new PartEvidence("forecast", (price < low ? low : high) / base - 1, move, words, figures);
    }
}
