package dev.tickweave.core.time;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.concurrent.TimeUnit;

/** Instants and lengths of time in microseconds, the unit of every stored time. */
public final class Micros {
    public static final long MILLI = 1_000;
    public static final long SECOND = 1_000 * MILLI;
    public static final long MINUTE = 60 * SECOND;
    public static final long HOUR = 60 * MINUTE;
    public static final long DAY = 24 * HOUR;

    private Micros() {}

    public static long of(Instant instant) {
        return Math.addExact(Math.multiplyExact(instant.getEpochSecond(), SECOND), instant.getNano() / 1_000);
    }

    public static long of(Duration duration) {
        return TimeUnit.MICROSECONDS.convert(duration);
    }

    public static long now(Clock clock) {
        return of(clock.instant());
    }

    public static long startOf(LocalDate day) {
        return day.toEpochDay() * DAY;
    }

    public static Instant toInstant(long micros) {
        return Instant.ofEpochSecond(Math.floorDiv(micros, SECOND), Math.floorMod(micros, SECOND) * 1_000);
    }

    public static LocalDate toDate(long micros) {
        return LocalDate.ofEpochDay(Math.floorDiv(micros, DAY));
    }

    /** ISO 8601 in UTC, with only as many fraction digits as it needs. */
    public static String toIso(long micros) {
        return toInstant(micros).toString();
    }

    /** The start of the epoch-aligned window of this width that holds the instant. */
    public static long floor(long micros, long width) {
        return micros - Math.floorMod(micros, width);
    }
}
