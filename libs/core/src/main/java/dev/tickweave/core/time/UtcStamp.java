package dev.tickweave.core.time;

import java.time.LocalDate;
import java.time.LocalTime;

/** Reads {@code 2024-08-08T23:54:15.342Z} without a formatter, as one arrives with every trade. */
final class UtcStamp {
    static final long OTHER_FORM = Long.MIN_VALUE;

    private static final String SHAPE = "0000-00-00T00:00:00.000000000";
    private static final int SECONDS_END = 19;
    private static final int MICROS_END = 26;

    private UtcStamp() {}

    static long parse(String text) {
        int end = text.length() - 1;
        if (end < SECONDS_END || end > SHAPE.length() || text.charAt(end) != 'Z') {
            return OTHER_FORM;
        }
        for (int i = 0; i < end; i++) {
            char found = text.charAt(i);
            if (SHAPE.charAt(i) == '0' ? found < '0' || found > '9' : found != SHAPE.charAt(i)) {
                return OTHER_FORM;
            }
        }
        long fraction = 0;
        for (int i = SECONDS_END + 1; i < MICROS_END; i++) {
            fraction = fraction * 10 + (i < end ? text.charAt(i) - '0' : 0);
        }
        LocalDate day = LocalDate.of(number(text, 0, 4), number(text, 5, 7), number(text, 8, 10));
        LocalTime time = LocalTime.of(number(text, 11, 13), number(text, 14, 16), number(text, 17, 19));
        return Micros.startOf(day) + time.toSecondOfDay() * Micros.SECOND + fraction;
    }

    private static int number(String text, int from, int to) {
        return Integer.parseInt(text, from, to, 10);
    }
}
