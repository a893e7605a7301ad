package dev.tickweave.rules.rollups;

import dev.tickweave.rules.rollups.declaration.Rollup;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;

/** The declared topics as the broker has them now. It tells a quiet partition from one whose reader is behind. */
public interface InputLog {
    /** Every partition of the rollup's topics, with the offset from which the rollup gets its records. */
    Map<TopicPartition, Long> origins(Rollup rollup);

    /** Those of the partitions that hold a committed record at or after the given offset. */
    Set<TopicPartition> withRecordsFrom(Map<TopicPartition, Long> offsets);
}
