package dev.tickweave.rules.rollups;

import dev.tickweave.rules.rollups.declaration.Rollup;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;

/** Declared topics of {@link #PARTITIONS} partitions, of which only the ends are kept. */
public final class MemoryInputLog implements InputLog {
    static final int PARTITIONS = 3;

    private final Map<TopicPartition, Long> ends = new HashMap<>();

    /** Returns the new record's offset. */
    public long append(TopicPartition partition) {
        return ends.merge(partition, 1L, Long::sum) - 1;
    }

    @Override
    public Map<TopicPartition, Long> origins(Rollup rollup) {
        return rollup.topics().stream()
                .flatMap(topic ->
                        IntStream.range(0, PARTITIONS).mapToObj(partition -> new TopicPartition(topic, partition)))
                .collect(Collectors.toMap(partition -> partition, partition -> 0L));
    }

    @Override
    public Set<TopicPartition> withRecordsFrom(Map<TopicPartition, Long> offsets) {
        return offsets.entrySet().stream()
                .filter(from -> from.getValue() < ends.getOrDefault(from.getKey(), 0L))
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
    }
}
