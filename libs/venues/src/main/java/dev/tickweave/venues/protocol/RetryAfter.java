package dev.tickweave.venues.protocol;

import dev.tickweave.core.time.Micros;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the {@code Retry-After} header. */
public final class RetryAfter {
    private static final Pattern SECONDS = Pattern.compile("\\d{1,9}(\\.\\d+)?");

    /** Binance's longest ban. */
    private static final long LONGEST = 3 * Micros.DAY;

    private RetryAfter() {}

    /** The time before which not to ask again; now, if the header is absent or unreadable. */
    public static long untilMicros(@Nullable String header, long nowMicros) {
        if (header == null) {
            return nowMicros;
        }
        String value = header.strip();
        try {
            long wait = SECONDS.matcher(value).matches()
                    ? (long) (Double.parseDouble(value) * Micros.SECOND)
                    : Micros.of(Instant.from(DateTimeFormatter.RFC_1123_DATE_TIME.parse(value))) - nowMicros;
            return nowMicros + Math.max(0, Math.min(wait, LONGEST));
        } catch (DateTimeException e) {
            return nowMicros;
        }
    }
}
