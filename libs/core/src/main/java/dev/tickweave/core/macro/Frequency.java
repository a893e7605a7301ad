package dev.tickweave.core.macro;

import dev.tickweave.core.json.Labels;
import java.time.LocalDate;
import java.time.Period;
import java.util.Locale;

/** How often an indicator is measured. */
public enum Frequency {
    DAILY(Period.ofDays(1), 4),
    WEEKLY(Period.ofWeeks(1), 7),
    BIWEEKLY(Period.ofWeeks(2), 14),
    MONTHLY(Period.ofMonths(1), 45),
    QUARTERLY(Period.ofMonths(3), 90),
    SEMIANNUAL(Period.ofMonths(6), 180),
    ANNUAL(Period.ofYears(1), 300);

    @SuppressWarnings("ImmutableEnumChecker") // Period is immutable, but not annotated so.
    private final Period period;

    private final int lagDays;

    Frequency(Period period, int lagDays) {
        this.period = period;
        this.lagDays = lagDays;
    }

    /** Reads our labels and FRED's, long ({@code Weekly, Ending Friday}) or short ({@code W}). */
    public static Frequency parse(String text) {
        String word = text.strip().toLowerCase(Locale.ROOT).split("[ ,]", 2)[0];
        return switch (word) {
            case "d", "day" -> DAILY;
            case "w", "week" -> WEEKLY;
            case "bw" -> BIWEEKLY;
            case "m", "month" -> MONTHLY;
            case "q", "quarter" -> QUARTERLY;
            case "sa" -> SEMIANNUAL;
            case "a", "y", "year", "yearly", "annually" -> ANNUAL;
            default -> Labels.parse("frequency", word, values());
        };
    }

    /** The day after the period that starts on {@code date}. */
    LocalDate endOfPeriod(LocalDate date) {
        return date.plus(period);
    }

    /** How many days after its period a value is taken to be out, where nothing better is known. */
    int lagDays() {
        return lagDays;
    }
}
