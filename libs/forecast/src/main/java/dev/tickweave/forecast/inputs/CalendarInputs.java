package dev.tickweave.forecast.inputs;

import dev.tickweave.core.time.Micros;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The time of day and week. The clock is New York's, because Wall Street's hours and releases move crypto most. */
final class CalendarInputs {
    private static final ZoneId NEW_YORK = ZoneId.of("America/New_York");
    private static final int WEEK_HOURS = 168;
    /** Currency and futures markets are shut from 17:00 on Friday to 18:00 on Sunday. */
    private static final int WEEKEND_START = 4 * 24 + 17;

    private static final int WEEKEND_END = 6 * 24 + 18;
    /** The hours of the morning's releases, the opening, the Federal Reserve's statements and the close. */
    private static final int[] BUSY_HOURS = {8, 9, 10, 11, 14, 16};

    private CalendarInputs() {}

    static DoubleStream at(long micros) {
        ZonedDateTime local = Instant.ofEpochSecond(micros / Micros.SECOND).atZone(NEW_YORK);
        int hour = local.getHour();
        int day = local.getDayOfWeek().getValue() - 1;
        int hourOfWeek = day * 24 + hour;
        long utcHour = Math.floorMod(micros, Micros.DAY) / Micros.HOUR;

        DoubleStream.Builder inputs = DoubleStream.builder();
        for (int harmonic = 1; harmonic <= 3; harmonic++) {
            for (double turns : new double[] {hour / 24.0, hourOfWeek / (double) WEEK_HOURS}) {
                inputs.add(StrictMath.sin(2 * Math.PI * harmonic * turns));
                inputs.add(StrictMath.cos(2 * Math.PI * harmonic * turns));
            }
        }
        inputs.add(weekendShare(hourOfWeek, 1))
                .add(weekendShare(hourOfWeek, 24))
                .add(weekendShare(hourOfWeek - 3, 3))
                .add(weekendShare(hourOfWeek - 24, 24));
        for (int busy : BUSY_HOURS) {
            inputs.add(hour == busy && day < 5 ? 1 : 0);
        }
        return inputs.add(utcHour == 0 ? 1 : 0)
                .add(utcHour == 23 ? 1 : 0)
                .add(hourOfWeek == WEEKEND_END ? 1 : 0)
                .build();
    }

    private static double weekendShare(int firstHour, int hours) {
        return IntStream.range(firstHour, firstHour + hours)
                        .map(hour -> Math.floorMod(hour, WEEK_HOURS))
                        .filter(hour -> hour >= WEEKEND_START && hour < WEEKEND_END)
                        .count()
                / (double) hours;
    }
}
