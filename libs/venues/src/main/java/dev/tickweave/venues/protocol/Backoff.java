package dev.tickweave.venues.protocol;

import dev.tickweave.core.time.Micros;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/** Waits that double up to a limit, each cut by up to half at random so that clients do not return together. */
public final class Backoff {
    private final long firstMicros;
    private final long longestMicros;
    private long nextMicros;

    public Backoff(Duration first, Duration longest) {
        this.firstMicros = Micros.of(first);
        this.longestMicros = Micros.of(longest);
        this.nextMicros = firstMicros;
    }

    public long nextMicros() {
        long full = nextMicros;
        nextMicros = Math.min(longestMicros, full * 2);
        return full - ThreadLocalRandom.current().nextLong(full / 2 + 1);
    }

    public void reset() {
        nextMicros = firstMicros;
    }
}
