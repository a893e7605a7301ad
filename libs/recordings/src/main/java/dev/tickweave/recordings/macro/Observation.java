package dev.tickweave.recordings.macro;

import dev.tickweave.core.macro.Frequency;
import dev.tickweave.core.macro.KnownBy;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.time.Micros;
import dev.tickweave.core.time.Times;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One value of a series, before its frequency is known.
 *
 * @param releaseDay the day it came out, where the source says
 * @param presentDay a day on which it was already out, where a later revision must not be overtaken
 */
record Observation(
        LocalDate date,
        BigDecimal value,
        @Nullable LocalDate releaseDay,
        @Nullable LocalDate presentDay) {
    /** FRED writes a dot or nothing. The rest come from its Excel download, pandas and R. */
    private static final Set<String> NO_VALUE = Set.of("", ".", "#n/a", "n/a", "na", "nan", "null");

    static boolean isMissing(@Nullable String value) {
        return value == null || NO_VALUE.contains(value.strip().toLowerCase(Locale.ROOT));
    }

    static LocalDate day(String field, String text) {
        if (text.indexOf('-') != "yyyy".length()) {
            throw Refusal.BAD_TIME.because(field + " " + RefusedException.quote(text) + " is not a date");
        }
        return Micros.toDate(Times.parse(field, text));
    }

    MacroValue toValue(String indicator, Frequency frequency) {
        if (releaseDay != null) {
            return MacroValue.released(indicator, date, value, frequency, releaseDay);
        }
        MacroValue estimated = MacroValue.estimated(indicator, date, value, frequency);
        if (presentDay == null) {
            return estimated;
        }
        long latest = MacroValue.released(indicator, date, value, frequency, presentDay)
                .knownMicros();
        long known = Math.min(estimated.knownMicros(), latest);
        return new MacroValue(indicator, date, value, frequency, known, KnownBy.ESTIMATE, null);
    }
}
