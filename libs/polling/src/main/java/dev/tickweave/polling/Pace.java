package dev.tickweave.polling;

import java.time.Duration;

/** When a source is next due: its interval after a good poll, sooner after a passing fault, later past a quota. */
final class Pace {
    private static final Duration FIRST_RETRY = Duration.ofSeconds(15);
    private static final Duration LONGEST_QUOTA_WAIT = Duration.ofHours(1);
    private static final int MOST_DOUBLINGS = 16;

    private final Duration interval;
    private int failedInARow;

    Pace(Duration interval) {
        this.interval = interval;
    }

    Duration after(Outcome outcome) {
        if (!outcome.isWorthRetrying()) {
            failedInARow = 0;
            return interval;
        }
        long factor = 1L << Math.min(failedInARow++, MOST_DOUBLINGS);
        boolean overQuota = !outcome.answered()
                && outcome.failures().stream().allMatch(failure -> failure.kind() == PollFailure.Kind.RATE_LIMITED);
        if (overQuota) {
            return shorter(interval.multipliedBy(factor), LONGEST_QUOTA_WAIT);
        }
        return shorter(FIRST_RETRY.multipliedBy(factor), interval);
    }

    private static Duration shorter(Duration one, Duration other) {
        return one.compareTo(other) <= 0 ? one : other;
    }
}
