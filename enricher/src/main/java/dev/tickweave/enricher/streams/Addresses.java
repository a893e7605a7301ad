package dev.tickweave.enricher.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.rules.task.Address;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.StreamPartitioner;

/** Has Kafka Streams write each record where its {@link Address} says. */
public final class Addresses {
    private Addresses() {}

    public static Serde<Address> serde() {
        return Serdes.serdeFrom(
                (topic, address) -> address.key() == null ? null : address.key().getBytes(UTF_8),
                (topic, key) -> new Address(topic, 0, key == null ? null : new String(key, UTF_8)));
    }

    public static StreamPartitioner<Address, byte[]> partitioner() {
        return (topic, address, value, partitions) -> Optional.of(
                address.partition() == Address.EVERY_PARTITION
                        ? IntStream.range(0, partitions).boxed().collect(Collectors.toSet())
                        : Set.of(address.partition() % partitions));
    }
}
