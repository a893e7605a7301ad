package dev.tickweave.sink.reading;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.kafka.Topics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;

/** Asks Kafka what the table topics hold, and how far a group has read. Any thread may call it. */
public final class OffsetLookup {
    private final Admin admin;
    private volatile OffsetSnapshot latest = new OffsetSnapshot(Map.of(), System.nanoTime());

    public OffsetLookup(Admin admin) {
        this.admin = admin;
    }

    public OffsetSnapshot snapshot() {
        long asked = System.nanoTime();
        List<String> names = BrokerException.await(
                        "listing topics", admin.listTopics().names())
                .stream()
                .filter(name -> name.startsWith(Topics.TABLE_PREFIX))
                .toList();
        Map<TopicPartition, String> topicIds = new HashMap<>();
        for (TopicDescription topic : BrokerException.await(
                        "describing topics", admin.describeTopics(names).allTopicNames())
                .values()) {
            topic.partitions()
                    .forEach(partition -> topicIds.put(
                            new TopicPartition(topic.name(), partition.partition()), String.valueOf(topic.topicId())));
        }
        var starts = BrokerException.await("reading offsets", offsets(topicIds.keySet(), OffsetSpec.earliest()));
        var ends = BrokerException.await("reading offsets", offsets(topicIds.keySet(), OffsetSpec.latest()));
        Map<TopicPartition, OffsetSnapshot.Extent> extents = new HashMap<>();
        topicIds.forEach((partition, id) -> extents.put(
                partition,
                new OffsetSnapshot.Extent(
                        id,
                        requireNonNull(starts.get(partition)).offset(),
                        requireNonNull(ends.get(partition)).offset())));
        OffsetSnapshot snapshot = new OffsetSnapshot(extents, asked);
        latest = snapshot;
        return snapshot;
    }

    /** The last snapshot that anyone made. */
    OffsetSnapshot latest() {
        return latest;
    }

    Map<TopicPartition, OffsetAndMetadata> groupOffsets(Output output) {
        return BrokerException.await(
                "reading the offsets of " + output.group(),
                admin.listConsumerGroupOffsets(output.group()).partitionsToOffsetAndMetadata());
    }

    private KafkaFuture<Map<TopicPartition, ListOffsetsResultInfo>> offsets(
            Set<TopicPartition> partitions, OffsetSpec which) {
        return admin.listOffsets(
                        partitions.stream().collect(Collectors.toMap(partition -> partition, partition -> which)))
                .all();
    }
}
