package dev.tickweave.rules.alerts.custom;

import dev.tickweave.core.json.Json;
import org.jspecify.annotations.Nullable;

/** The price reaches or passes a level, and the one before was short of it. */
record CrossingPart(double level, boolean upwards) implements RulePart {
    @Override
    public AlertRule.Trigger trigger() {
        return AlertRule.Trigger.TICK;
    }

    @Override
    public @Nullable PartEvidence judge(Situation at, Wakeup wakeup) {
        double price = at.trail().price();
        double before = at.trail().previousPrice();
        if (upwards ? before < level && price >= level : before > level && price <= level) {
            return new PartEvidence(
                    "price",
                    level,
                    price,
                    "crossed " + (upwards ? "above " : "below ") + PartEvidence.plain(level),
                    Json.object()
                            .put("from_price", PartEvidence.decimal(before))
                            .put("to_price", PartEvidence.decimal(price)));
        }
        if (upwards ? price < level : price <= level) {
            wakeup.high = level;
        } else {
            wakeup.low = level;
        }
        return null;
    }
}
