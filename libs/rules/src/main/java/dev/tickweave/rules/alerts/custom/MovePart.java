package dev.tickweave.rules.alerts.custom;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.time.Micros;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The price is a fraction above the lowest, or below the highest, of the span before it. */
record MovePart(double fraction, boolean upwards, long withinMicros) implements RulePart {
    /** Lets a move of exactly the fraction count, whichever way its doubles were rounded. */
    private static final double SLACK = 1e-12;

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
        double price = at.trail().price();
        PriceSpan span = at.trail().since(at.startOf(withinMicros));
        double from = upwards ? span.low : span.high;
        double move = price / from - 1;
        if (Math.abs(move) >= fraction - SLACK) {
            return evidence(at, from, upwards ? span.lowMicros : span.highMicros, move);
        }
        // Until the price passes this pivot, no extreme lies beyond it, so the whole move must start from it or nearer.
        double reach = fraction - 2 * SLACK;
        if (upwards) {
            wakeup.low = Math.min(from, price / (1 + reach / 2));
            wakeup.high = wakeup.low * (1 + reach);
        } else {
            wakeup.high = Math.max(from, price * (1 + reach / 2));
            wakeup.low = wakeup.high * (1 - reach);
        }
        return null;
    }

    private PartEvidence evidence(Situation at, double from, long fromMicros, double move) {
        double price = at.trail().price();
        String words = String.format(
                Locale.ROOT,
                "%s %.2f%% in %s, from %s to %s",
                upwards ? "rose" : "fell",
                Math.abs(move) * 100,
                PartEvidence.length(at.timeMicros() - fromMicros),
                PartEvidence.plain(from),
                PartEvidence.plain(price));
        ObjectNode figures = Json.object()
                .put("from_price", PartEvidence.decimal(from))
                .put("from_time", Micros.toIso(fromMicros))
                .put("to_price", PartEvidence.decimal(price));
        return new PartEvidence("move", fraction, move, words, figures);
    }
}
