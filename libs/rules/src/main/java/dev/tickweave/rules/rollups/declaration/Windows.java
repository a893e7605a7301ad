package dev.tickweave.rules.rollups.declaration;

import dev.tickweave.core.time.Micros;
import java.math.BigInteger;

/**
 * Windows {@code [start, end)} that start at every multiple of the slide since the epoch. Each is known by its end.
 *
 * <p>A <i>pane</i> is the longest stretch of time that no window's edge cuts, known by its start. A record is added to
 * its one pane, and a window is the sum of its panes.
 */
public record Windows(long sizeMicros, long slideMicros, long paneMicros) {
    public static Windows of(long sizeMicros, long slideMicros) {
        long pane = BigInteger.valueOf(sizeMicros)
                .gcd(BigInteger.valueOf(slideMicros))
                .longValueExact();
        return new Windows(sizeMicros, slideMicros, pane);
    }

    public long paneOf(long micros) {
        return Micros.floor(micros, paneMicros);
    }

    /** The first end after this time, which is that of the first window to hold it. */
    public long firstEnd(long micros) {
        return lastEnd(micros - sizeMicros) + slideMicros;
    }

    /** The end of the last window that holds this time. */
    public long lastEnd(long micros) {
        return Micros.floor(micros, slideMicros) + sizeMicros;
    }
}
