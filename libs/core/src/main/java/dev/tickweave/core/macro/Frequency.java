package dev.tickweave.core.macro;

import dev.tickweave.core.json.Labels;
import dev.tickweave.core.time.Micros;
import java.time.LocalDate;
import java.time.Period;
import java.util.Locale;

/** How often an indicator is measured, and how long after a period its value has surely been released. */
public enum Frequency {
    DAILY(Period.ofDays(1), 4),
    WEEKLY(Period.ofWeeks(1), 7),
    BIWEEKLY(Period.ofWeeks(2), 14),
    MONTHLY(Period.ofMonths(1), 45),
    QUARTERLY(Period.ofMonths(3), 90),
    SEMIANNUAL(Period.ofMonths(6), 180),
    ANNUAL(Period.ofYears(1), 300);

    /** FRED's daily exchange rates come out once a week, for the week before. */
    private static final int EXCHANGE_RATE_LAG_DAYS = 9;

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

    /** The cautious time by which the period that starts on {@code date} was known. */
    public long estimateKnownMicros(String indicator, LocalDate date) {
        int lag = this == DAILY && indicator.startsWith("DEX") ? EXCHANGE_RATE_LAG_DAYS : lagDays;
        return Micros.startOf(date.plus(period).plusDays(lag));
    }
}
