package dev.tickweave.enricher.streams;

import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.function.LongSupplier;
import org.apache.kafka.common.TopicPartition;

/** How a stream thread's open transaction is getting on. One transaction covers all its tasks, so they share this. */
final class CommitPace {
    /** How soon fresh records are committed. Idle tasks and backlogs wait for {@code commit.interval.ms}. */
    static final Duration PROMPT_COMMIT = Duration.ofMillis(100);

    private static final ThreadLocal<CommitPace> OF_THREAD =
            ThreadLocal.withInitial(() -> new CommitPace(System::nanoTime));
    private static final long OLD_MILLIS = 2_000;
    /** A trickle of records with old timestamps is no backlog. */
    private static final int FEWEST_RECORDS = 500;
    /** A tenth of the time after which Kafka aborts a transaction. */
    private static final long ALLOWANCE_NANOS = Duration.ofSeconds(3).toNanos();

    private final LongSupplier nanos;
    private final Set<TopicPartition> fullPartitions = new HashSet<>();
    private long oldRecords;
    private long beganNanos;
    private long punctuatedNanos;
    private boolean committing = true;
    private boolean followsSlowCommit;

    CommitPace(LongSupplier nanos) {
        this.nanos = nanos;
        beganNanos = nanos.getAsLong();
        punctuatedNanos = beganNanos;
    }

    static CommitPace ofThisThread() {
        return OF_THREAD.get();
    }

    /** Something has happened that a commit will follow. The first since the last commit begins the transaction. */
    private void working() {
        if (committing) {
            committing = false;
            beganNanos = nanos.getAsLong();
            followsSlowCommit = beganNanos - punctuatedNanos > PROMPT_COMMIT.toNanos();
        }
    }

    /**
     * Called at each punctuation, and says whether a step may ask for a commit. After a slow commit the next
     * punctuation is due at once, and asking then would leave a single record in each transaction.
     */
    boolean mayCommit() {
        working();
        punctuatedNanos = nanos.getAsLong();
        return !followsSlowCommit || punctuatedNanos - beganNanos >= PROMPT_COMMIT.toNanos() / 2;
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
        return nanos.getAsLong() - beganNanos < ALLOWANCE_NANOS;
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
