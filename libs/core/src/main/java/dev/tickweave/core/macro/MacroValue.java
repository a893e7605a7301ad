package dev.tickweave.core.macro;

import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * A record of {@code fred_topic}: one release of one indicator for the period that starts on {@code date}.
 *
 * @param seenMicros when the poll that fetched it ran, the same for all its values. Pollers keep no cursor, so the
 *     enricher compares polls to tell a value that has just appeared from history.
 */
public record MacroValue(
        String indicator,
        LocalDate date,
        BigDecimal value,
        Frequency frequency,
        long knownMicros,
        KnownBy knownBy,
        @Nullable Long seenMicros) {
    private static final int LONGEST_INDICATOR = 128;

    public MacroValue {
        if (indicator.length() > LONGEST_INDICATOR) {
            throw Refusal.TOO_LARGE.because("indicator is longer than " + LONGEST_INDICATOR + " characters");
        }
    }

    /** A value whose release day the source states. It is known at its report's fixed hour, or as that day ends. */
    public static MacroValue released(
            String indicator, LocalDate date, BigDecimal value, Frequency frequency, LocalDate releaseDay) {
        long known = ReleaseSchedule.fixedMicros(indicator, date, frequency).stream()
                .filter(micros -> Micros.toDate(micros).equals(releaseDay))
                .findAny()
                .orElse(endOf(releaseDay));
        return new MacroValue(indicator, date, value, frequency, known, KnownBy.RELEASE, null);
    }

    /** History with no release dates. */
    public static MacroValue estimated(String indicator, LocalDate date, BigDecimal value, Frequency frequency) {
        long known = ReleaseSchedule.estimateMicros(indicator, date, frequency);
        return new MacroValue(indicator, date, value, frequency, known, KnownBy.ESTIMATE, null);
    }

    /** This value as fetched by a poll: what has been seen is known, whatever the estimate says. */
    public MacroValue polledAt(long pollMicros) {
        return knownBy == KnownBy.ESTIMATE && pollMicros < knownMicros
                ? new MacroValue(indicator, date, value, frequency, pollMicros, KnownBy.SIGHTING, pollMicros)
                : new MacroValue(indicator, date, value, frequency, knownMicros, knownBy, pollMicros);
    }

    /** The last microsecond of a day, which stands for a release at an unknown hour of it. */
    public static long endOf(LocalDate day) {
        return Micros.startOf(day.plusDays(1)) - 1;
    }

    public MacroValue knownAt(long micros) {
        return new MacroValue(indicator, date, value, frequency, micros, knownBy, seenMicros);
    }

    public MacroValue sightedAt(long sightingMicros) {
        return new MacroValue(indicator, date, value, frequency, sightingMicros, KnownBy.SIGHTING, seenMicros);
    }
}
