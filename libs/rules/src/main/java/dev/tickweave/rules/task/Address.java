package dev.tickweave.enricher.task;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.jspecify.annotations.Nullable;

/**
 * Where a processor's output goes. It is the record's key inside the topology; only {@code key} reaches Kafka.
 *
 * @param partition taken modulo the topic's partition count, or {@link #EVERY_PARTITION}
 */
public record Address(String topic, int partition, @Nullable String key) {
    public static final int EVERY_PARTITION = -1;

    public static Serde<Address> serde() {
        return Serdes.serdeFrom(
                (topic, address) -> address.key == null ? null : address.key.getBytes(UTF_8),
                (topic, key) -> new Address(topic, 0, key == null ? null : new String(key, UTF_8)));
    }

    public static StreamPartitioner<Address, byte[]> partitioner() {
        return (topic, address, value, partitions) -> Optional.of(
                address.partition == EVERY_PARTITION
                        ? IntStream.range(0, partitions).boxed().collect(Collectors.toSet())
                        : Set.of(address.partition % partitions));
    }
}
