package dev.tickweave.sink.reading;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Why a store or a table is set aside, and until when. Each failure in a row doubles the wait, up to ten seconds. */
record RetryDelay(String reason, Instant since, Duration pause, long retryNanos) {
    private static final Duration FIRST_PAUSE = Duration.ofMillis(250);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(10);

    static RetryDelay after(@Nullable RetryDelay previous, String reason, Clock clock) {
        Duration pause = previous == null
                ? FIRST_PAUSE
                : Collections.min(List.of(previous.pause.multipliedBy(2), LONGEST_PAUSE));
        Instant since = previous == null ? clock.instant() : previous.since;
        return new RetryDelay(reason, since, pause, System.nanoTime() + pause.toNanos());
    }

    static boolean holds(@Nullable RetryDelay delay) {
        return delay != null && System.nanoTime() - delay.retryNanos < 0;
    }

    /** Whether this says something that the one before did not, and so deserves a line in the log. */
    boolean isNewsAfter(@Nullable RetryDelay previous) {
        return previous == null || !previous.reason.equals(reason);
    }

    String describe() {
        return "failing since " + since.truncatedTo(ChronoUnit.SECONDS) + ": " + reason;
    }
}
