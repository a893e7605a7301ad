package dev.tickweave.rules.alerts.custom;

import dev.tickweave.core.json.Json;
import dev.tickweave.core.json.Labels;
import dev.tickweave.core.signal.Liquidation;
import dev.tickweave.core.time.Micros;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Positions worth more than this much of the quote currency were liquidated in the span. A null side means both. */
record LiquidationsPart(double above, Liquidation.@Nullable PositionSide position, long withinMicros)
        implements RulePart {
    @Override
    public AlertRule.Trigger trigger() {
        return AlertRule.Trigger.LIQUIDATION;
    }

    @Override
    public @Nullable PartEvidence judge(Situation at, Wakeup wakeup) {
        TimedValues all = at.inputs().liquidations;
        long from = at.startOf(withinMicros);
        double worth = 0;
        for (TimedValues.Value each : all.between(from, at.timeMicros())) {
            if (position == null || (position == Liquidation.PositionSide.LONG) == (each.amount() < 0)) {
                worth += Math.abs(each.amount());
            }
        }
        if (worth <= above) {
            wakeup.atInput(all.nextAfter(at.timeMicros()));
            return null;
        }
        String words = String.format(
                Locale.ROOT,
                "had %s worth %,.0f liquidated within %s",
                position == null ? "positions" : Labels.of(position) + "s",
                worth,
                PartEvidence.length(withinMicros));
        return new PartEvidence(
                "liquidations",
                above,
                worth,
                words,
                Json.object().put("worth", PartEvidence.decimal(worth)).put("from_time", Micros.toIso(from)));
    }
}
