package dev.tickweave.trades.transport;

import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.signal.Hole;
import dev.tickweave.trades.refill.OpenHoles;
import java.time.Duration;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Follows the compacted holes topic. It joins no group, as every instance needs every hole. Owned by one thread. */
public final class HolesTopic implements OpenHoles, AutoCloseable {
    private static final List<TopicPartition> PARTITION = List.of(new TopicPartition(Topics.HOLES, 0));
    private static final Duration POLL = Duration.ofMillis(25);

    private final KafkaConsumer<byte[], byte[]> reader;
    private final Map<String, Hole> holes = new LinkedHashMap<>();
    private boolean caughtUp;

    public HolesTopic(KafkaSettings kafka) {
        reader = kafka.newReader();
        reader.assign(PARTITION);
    }

    /** None until the topic has once been read to its end, since a hole read early may have been closed since. */
    @Override
    public Map<String, Hole> current() {
        for (ConsumerRecord<byte[], byte[]> record : reader.poll(POLL)) {
            String key = HexFormat.of().formatHex(record.key());
            if (record.value() == null) {
                holes.remove(key);
            } else {
                holes.put(key, Hole.read(record.value()));
            }
        }
        caughtUp |= reader.currentLag(PARTITION.get(0)).orElse(1) <= 0;
        return caughtUp ? Collections.unmodifiableMap(holes) : Map.of();
    }

    /** An interrupt is how its thread is stopped, and Kafka's client fails to close while one is pending. */
    @Override
    public void close() {
        boolean interrupted = Thread.interrupted();
        try {
            reader.close();
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
