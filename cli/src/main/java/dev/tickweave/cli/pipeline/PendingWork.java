package dev.tickweave.cli.pipeline;

import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.kafka.EnricherDrain;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.table.Tables;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** Tells from Kafka's offsets whether an idle stage has work waiting. For one thread at a time. */
final class PendingWork implements AutoCloseable {
    private static final String SINK_GROUPS = "tickweave-sink-";

    private final Set<String> enricherInputs = new HashSet<>(Set.of(Topics.TRADES, Topics.SIGNALS));
    private final Admin admin;
    private final KafkaConsumer<byte[], byte[]> reader;
    private final Map<StageKind, Map<TopicPartition, Long>> endsAtLastWaking = new EnumMap<>(StageKind.class);

    PendingWork(KafkaSettings kafka, List<String> declaredTopics) {
        enricherInputs.addAll(declaredTopics);
        admin = kafka.newAdmin();
        reader = kafka.newReader();
    }

    /**
     * Whether the stage is behind. It says so only once for the same records, or the offsets of a store that is no
     * longer set would keep sink-writer awake for ever.
     */
    boolean hasNewWork(StageKind stage) {
        Map<TopicPartition, Long> committed = committed(stage);
        Map<TopicPartition, Long> ends = reader.endOffsets(EnricherDrain.partitions(reader, topics(stage)));
        Map<TopicPartition, Long> starts = reader.beginningOffsets(ends.keySet());
        boolean behind = ends.entrySet().stream()
                .anyMatch(end -> end.getValue()
                        > Math.max(starts.getOrDefault(end.getKey(), 0L), committed.getOrDefault(end.getKey(), 0L)));
        return behind && !ends.equals(endsAtLastWaking.put(stage, ends));
    }

    /** A number that grows with each article and macro value. */
    long contextEnd() {
        return reader.endOffsets(EnricherDrain.partitions(reader, List.of(Topics.NEWS, Topics.FRED))).values().stream()
                .mapToLong(Long::longValue)
                .sum();
    }

    @Override
    public void close() {
        reader.close();
        admin.close(Duration.ZERO);
    }

    private Set<String> topics(StageKind stage) {

        Predicate<String> isInput = stage == StageKind.ENRICHER
                ? enricherInputs::contains
                : topic -> topic.startsWith(Topics.TABLE_PREFIX) && !topic.equals(Topics.of(Tables.SOURCES));
        return reader.listTopics().keySet().stream().filter(isInput).collect(Collectors.toSet());
    }

    /** For each partition, the position of the stage's slowest reader. */
    private Map<TopicPartition, Long> committed(StageKind stage) {
        Map<TopicPartition, Long> slowest = new HashMap<>();
        for (GroupListing group : BrokerException.await(
                "listing consumer groups", admin.listGroups().all())) {
            String id = group.groupId();
            if (stage == StageKind.ENRICHER ? id.equals(Topics.ENRICHER_GROUP) : id.startsWith(SINK_GROUPS)) {
                Map<TopicPartition, OffsetAndMetadata> offsets = BrokerException.await(
                        "reading the offsets of " + id,
                        admin.listConsumerGroupOffsets(id).partitionsToOffsetAndMetadata());
                offsets.forEach((partition, offset) -> {
                    if (offset != null) {
                        slowest.merge(partition, offset.offset(), Math::min);
                    }
                });
            }
        }
        return slowest;
    }
}
