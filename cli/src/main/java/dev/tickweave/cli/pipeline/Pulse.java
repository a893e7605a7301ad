package dev.tickweave.cli.pipeline;

import java.time.Duration;
import java.util.Map;

/** What one look at a process shows. */
sealed interface Pulse {
    /** It gave no answer. */
    record Silent() implements Pulse {}

    /** It cannot be blamed for the moment, since something that it needs is away. */
    record Excused() implements Pulse {}

    /** It answered. Only a stage that reads Kafka has readers, which are here by name. */
    record Answered(Map<String, Reader> readers) implements Pulse {}

    /**
     * One reader of Kafka.
     *
     * @param waiting the records that it could be working on
     * @param commits a number that changes with each of its commits
     * @param interval how long it may rightly keep records without a commit
     */
    record Reader(long waiting, long commits, Duration interval) {}
}
