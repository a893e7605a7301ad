package dev.tickweave.enricher.streams;

import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;

/** How a stream thread's open transaction is getting on. One transaction covers all its tasks, so they share this. */
final class CommitPace {
    private static final ThreadLocal<CommitPace> OF_THREAD = ThreadLocal.withInitial(CommitPace::new);
    private static final long OLD_MILLIS = 2_000;
    /** A trickle of records with old timestamps is no backlog. */
    private static final int FEWEST_RECORDS = 500;
    /** A tenth of the time after which Kafka aborts a transaction. */
    private static final long ALLOWANCE_NANOS = Duration.ofSeconds(3).toNanos();

    private final Set<TopicPartition> fullPartitions = new HashSet<>();
    private long oldRecords;
    private long beganNanos = System.nanoTime();
    private boolean committing = true;

    static CommitPace ofThisThread() {
        return OF_THREAD.get();
    }

    /** Something has happened that a commit will follow. The first since the last commit begins the transaction. */
    void working() {
        if (committing) {
            committing = false;
            beganNanos = System.nanoTime();
        }
    }

    void note(long recordMillis, long nowMillis) {
        working();
        if (nowMillis - recordMillis > OLD_MILLIS) {
            oldRecords++;
        }
    }

    /** A commit costs the broker as much as thousands of trades do, and under a backlog nobody gains from a prompt one. */
    boolean hasBacklog() {
        return oldRecords >= FEWEST_RECORDS;
    }

    boolean hasTime() {
        return System.nanoTime() - beganNanos < ALLOWANCE_NANOS;
    }

    /** The partitions whose steps want no more records for now. Steps add and remove their own. */
    Set<TopicPartition> fullPartitions() {
        return fullPartitions;
    }

    void committed() {
        oldRecords = 0;
        committing = true;
    }
}
