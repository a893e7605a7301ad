package dev.tickweave.history.study;

import dev.tickweave.core.market.Instrument;
import java.time.Duration;
import java.util.List;

/**
 * What a study found. Returns are log returns.
 *
 * @param subject what the events are, in the plural
 * @param found how many events were chosen, with prices or not
 * @param width of the candles that gave the prices
 * @param fromMicros with {@code toMicros}, the span that the baseline comes from
 * @param path the horizons, and the lengths of time between them if those were asked for
 */
public record StudyResult(
        Instrument instrument,
        String subject,
        int found,
        Duration width,
        long fromMicros,
        long toMicros,
        List<Horizon> horizons,
        List<Horizon> path,
        List<String> cautions) {
    /** The mean return, and the mean absolute return, on one side of the events. */
    public record Reaction(Estimate returns, Estimate sizes) {}

    /** One length of time on both sides. Its {@code growth} is the absolute return after, less the one before. */
    public record Horizon(Duration length, Reaction before, Reaction after, Estimate growth) {
        public String label() {
            return StudyText.label(length);
        }
    }

    /** The most events that any horizon had prices for. */
    public int measured() {
        return horizons.stream()
                .mapToInt(horizon -> Math.max(horizon.before.returns.count(), horizon.after.returns.count()))
                .max()
                .orElse(0);
    }
}
