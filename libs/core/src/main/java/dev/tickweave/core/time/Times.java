package dev.tickweave.core.time;

import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Locale;
import java.util.regex.Pattern;

/** Reads a time written as ISO 8601 text or as an epoch number in any usual unit. */
public final class Times {
    /** How far ahead of our clock an event may be dated before it is refused. */
    public static final long FUTURE_TOLERANCE = 5 * Micros.MINUTE;

    private static final long EARLIEST = Micros.startOf(LocalDate.of(1600, 1, 1));
    private static final long LATEST = Micros.startOf(LocalDate.of(9999, 12, 31));
    private static final int LONGEST_TEXT = 48;
    private static final Pattern EPOCH = Pattern.compile("\\d+(\\.\\d+)?([eE]\\+?\\d{1,2})?");
    private static final DateTimeFormatter ISO = new DateTimeFormatterBuilder()
            .parseCaseInsensitive()
            .append(DateTimeFormatter.ISO_LOCAL_DATE)
            .optionalStart()
            .appendLiteral('T')
            .append(DateTimeFormatter.ISO_LOCAL_TIME)
            .optionalStart()
            // Lenient, this takes +05, +0530 and +05:30.
            .parseLenient()
            .appendOffset("+HH", "Z")
            .toFormatter(Locale.ROOT)
            .withResolverStyle(ResolverStyle.STRICT);

    private Times() {}

    /** Reads ISO text (UTC unless it has an offset) or an epoch number; {@code field} names it in a refusal. */
    public static long parse(String field, String text) {
        String value = text.strip();
        try {
            if (value.length() <= LONGEST_TEXT) {
                boolean iso = value.length() > 4 && value.charAt(4) == '-';
                if (iso) {
                    return checked(field, fromIso(value));
                }
                if (EPOCH.matcher(value).matches()) {
                    BigDecimal epoch = new BigDecimal(value);
                    long whole = epoch.toBigInteger().longValueExact();
                    long unit = microsPerUnit(whole);
                    return unit == 0 || whole == 0
                            ? fromEpoch(field, whole)
                            : epoch.multiply(BigDecimal.valueOf(unit)).longValue();
                }
            }
        } catch (DateTimeException | ArithmeticException e) {
            throw notATime(field, text);
        }
        throw notATime(field, text);
    }

    /** Reads epoch seconds, milliseconds, microseconds or nanoseconds, told apart by magnitude. */
    public static long fromEpoch(String field, long epoch) {
        if (epoch <= 0) {
            throw notATime(field, Long.toString(epoch));
        }
        long unit = microsPerUnit(epoch);
        return unit == 0 ? epoch / 1_000 : epoch * unit;
    }

    /** Refuses an event dated further ahead of {@code nowMicros} than clocks plausibly differ. */
    public static void requireNotFuture(String field, long micros, long nowMicros) {
        if (micros > nowMicros + FUTURE_TOLERANCE) {
            throw Refusal.IN_THE_FUTURE.because(field + " " + Micros.toIso(micros) + " is in the future");
        }
    }

    /** Zero stands for nanoseconds. */
    private static long microsPerUnit(long epoch) {
        if (epoch < 100_000_000_000L) {
            return Micros.SECOND;
        }
        if (epoch < 100_000_000_000_000L) {
            return Micros.MILLI;
        }
        return epoch < 100_000_000_000_000_000L ? 1 : 0;
    }

    private static long fromIso(String value) {
        long quick = UtcStamp.parse(value);
        if (quick != UtcStamp.OTHER_FORM) {
            return quick;
        }
        TemporalAccessor parsed =
                ISO.parse(value.replace(" UTC", "Z").replaceFirst(" ", "T").replace(" ", ""));
        if (parsed.isSupported(ChronoField.OFFSET_SECONDS)) {
            return Micros.of(Instant.from(parsed));
        }
        return parsed.isSupported(ChronoField.HOUR_OF_DAY)
                ? Micros.of(LocalDateTime.from(parsed).toInstant(ZoneOffset.UTC))
                : Micros.startOf(LocalDate.from(parsed));
    }

    private static long checked(String field, long micros) {
        if (micros < EARLIEST || micros > LATEST) {
            throw notATime(field, Micros.toIso(micros));
        }
        return micros;
    }

    private static RefusedException notATime(String field, String text) {
        return Refusal.BAD_TIME.because(field + " " + RefusedException.quote(text) + " is not a time");
    }
}
