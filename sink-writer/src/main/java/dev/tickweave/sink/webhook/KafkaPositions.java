package dev.tickweave.sink.webhook;

import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.store.Shard;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** Keeps the webhook's position as the offsets of a consumer group that has no members, so it needs no database. */
public final class KafkaPositions implements Positions {
    /** A webhook that is set for the first time gets this much of the past, and not all that Kafka holds. */
    private static final Duration FIRST_LOOK_BACK = Duration.ofMinutes(15);
    /** Brokers forget such offsets after a week by default. */
    private static final Duration REFRESH = Duration.ofHours(1);

    private final String group;
    private final Admin admin;
    private final Clock clock;
    private Instant refreshed = Instant.MIN;

    public KafkaPositions(String destination, Admin admin, Clock clock) {
        this.group = "tickweave-" + WebhookStore.nameOf(destination) + "-position";
        this.admin = admin;
        this.clock = clock;
    }

    @Override
    public long read(Shard shard) {
        OffsetAndMetadata stored = stored().get(partition(shard));
        if (stored != null && stored.metadata().equals(shard.topicId())) {
            return stored.offset();
        }
        // The end comes first, so that an alert raised between the two questions is not passed over.
        long end = offset(shard, OffsetSpec.latest());
        long recent = offset(
                shard,
                OffsetSpec.forTimestamp(clock.instant().minus(FIRST_LOOK_BACK).toEpochMilli()));
        long first = recent < 0 ? end : recent;
        write(shard, first);
        return first;
    }

    @Override
    public void write(Shard shard, long next) {
        store(Map.of(partition(shard), new OffsetAndMetadata(next, shard.topicId())));
    }

    @Override
    public void refresh() {
        if (clock.instant().minus(REFRESH).isAfter(refreshed)) {
            store(stored());
        }
    }

    private Map<TopicPartition, OffsetAndMetadata> stored() {
        return BrokerException.await(
                "reading the webhook's position",
                admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
    }

    private void store(Map<TopicPartition, OffsetAndMetadata> offsets) {
        BrokerException.await(
                "saving the webhook's position",
                admin.alterConsumerGroupOffsets(group, offsets).all());
        refreshed = clock.instant();
    }

    private long offset(Shard shard, OffsetSpec which) {
        return BrokerException.await(
                        "finding the recent alerts",
                        admin.listOffsets(Map.of(partition(shard), which)).partitionResult(partition(shard)))
                .offset();
    }

    private static TopicPartition partition(Shard shard) {
        return new TopicPartition(Topics.TABLE_PREFIX + shard.table(), shard.partition());
    }
}
