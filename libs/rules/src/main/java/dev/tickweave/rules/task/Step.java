package dev.tickweave.rules.task;

/**
 * One task's share of a processing step, in plain Java. It may hold records back: {@link #settle} runs inside every
 * transaction that gave it one, so nothing held is ever lost or doubled. Called by one thread.
 */
public interface Step {
    void accept(Input input, long nowMicros);

    /** Finishes what is held, and writes changed state to the journal. Also runs a few times a second when idle. */
    void settle(long nowMicros);

    /** Whether the last settling left work for a later transaction, which should then come soon. */
    default boolean isBehind() {
        return false;
    }

    /** Whether so much is left that no more records should be read for now. */
    default boolean isFull() {
        return false;
    }

    /** Makes the step of one task, restoring it from the journal. */
    interface Factory {
        Step create(int partition, Outbox outbox, Journal journal, long nowMicros);
    }
}
