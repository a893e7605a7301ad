package dev.tickweave.rules.alerts.custom;

import dev.tickweave.core.json.Json;
import dev.tickweave.core.time.Micros;
import org.jspecify.annotations.Nullable;

/**
 * The latest funding rate, running or settled, is past a limit.
 *
 * @param once whether it must come back before it holds again, as it must where each new rate has the rule judged
 */
record FundingPart(double limit, boolean above, boolean once) implements RulePart {
    @Override
    public AlertRule.Trigger trigger() {
        return AlertRule.Trigger.FUNDING;
    }

    @Override
    public @Nullable PartEvidence judge(Situation at, Wakeup wakeup) {
        TimedValues rates = at.inputs().funding;
        TimedValues.Value rate = rates.latest(at.timeMicros());
        if (rate == null
                || at.timeMicros() - rate.timeMicros() > Micros.DAY
                || !isPast(rate)
                || (once && hasStayedPast(at))) {
            wakeup.atInput(rates.nextAfter(at.timeMicros()));
            return null;
        }
        return new PartEvidence(
                "funding",
                limit,
                rate.amount(),
                "has a funding rate of " + PartEvidence.plain(rate.amount() * 100) + (above ? "%, above " : "%, below ")
                        + PartEvidence.plain(limit * 100) + "%",
                Json.object()
                        .put("rate", PartEvidence.decimal(rate.amount()))
                        .put("time", Micros.toIso(rate.timeMicros())));
    }

    private boolean hasStayedPast(Situation at) {
        return at.lastAlertMicros() != RuleMemory.NEVER
                && at.inputs().funding.between(at.lastAlertMicros(), at.timeMicros()).stream()
                        .allMatch(this::isPast);
    }

    private boolean isPast(TimedValues.Value rate) {
        return above ? rate.amount() > limit : rate.amount() < limit;
    }
}
