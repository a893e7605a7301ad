package dev.tickweave.enricher.streams;

/**
 * Whether a stream thread is working through a backlog. One transaction covers all its tasks, so they share this.
 * A commit costs the broker as much as thousands of trades do, and under a backlog nobody gains from a prompt one.
 */
final class CommitPace {
    private static final ThreadLocal<CommitPace> OF_THREAD = ThreadLocal.withInitial(CommitPace::new);
    private static final long OLD_MILLIS = 2_000;
    /** A trickle of records with old timestamps is no backlog. */
    private static final int FEWEST_RECORDS = 500;

    private long oldRecords;

    static CommitPace ofThisThread() {
        return OF_THREAD.get();
    }

    void note(long recordMillis, long nowMillis) {
        if (nowMillis - recordMillis > OLD_MILLIS) {
            oldRecords++;
        }
    }

    boolean exists() {
        return oldRecords >= FEWEST_RECORDS;
    }

    void committed() {
        oldRecords = 0;
    }
}
