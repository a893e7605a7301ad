package dev.tickweave.sink.reading;

import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;

/**
 * What the table topics held at one moment.
 *
 * @param askedNanos {@link System#nanoTime} before Kafka was asked, so that all of it is at least this fresh
 */
public record OffsetSnapshot(Map<TopicPartition, Extent> extents, long askedNanos) {
    /** The offsets that a partition holds, counting those of open transactions. */
    public record Extent(String topicId, long start, long end) {}

    /** Grows whenever a row is written. */
    public long traffic() {
        return extents.entrySet().stream()
                .filter(entry -> isTraffic(entry.getKey()))
                .mapToLong(entry -> entry.getValue().end())
                .sum();
    }

    /** The part that is about one table. */
    OffsetSnapshot of(Table table) {
        Map<TopicPartition, Extent> part = new HashMap<>(extents);
        part.keySet().removeIf(partition -> !partition.topic().equals(Topics.of(table)));
        return new OffsetSnapshot(part, askedNanos);
    }

    /** Sources report their state even when nothing happens, so that counts neither as activity nor as lag. */
    static boolean isTraffic(TopicPartition partition) {
        return !partition.topic().equals(Topics.of(Tables.SOURCES));
    }
}
