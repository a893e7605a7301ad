package dev.tickweave.enricher.streams;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.kafka.EnricherDrain;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.rules.rollups.InputLog;
import dev.tickweave.rules.rollups.declaration.DeclarationLog;
import dev.tickweave.rules.rollups.declaration.Rollup;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Asks the broker, through one consumer that all tasks of a process take turns with. */
public final class KafkaInputLog implements InputLog, AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(50);
    private static final int MOST_POLLS = 200;
    private static final Duration PATIENCE = POLL.multipliedBy(MOST_POLLS);
    /** A timeout ends the transaction, and closing each task then asks again. That must not wait each time. */
    private static final Duration PAUSE = Duration.ofSeconds(2);

    private final KafkaSettings kafka;
    private final Map<String, Map<TopicPartition, Long>> recordedOrigins = new HashMap<>();

    /** The offset of a record known to be in each partition, which spares reading a backlog again and again. */
    private final Map<TopicPartition, Long> found = new HashMap<>();

    /** Opened on first use, as most enrichers have no rollup. */
    private @Nullable KafkaConsumer<byte[], byte[]> opened;

    private long silentUntilNanos = System.nanoTime();

    public KafkaInputLog(KafkaSettings kafka) {
        this.kafka = kafka;
    }

    @Override
    public synchronized Map<TopicPartition, Long> origins(Rollup rollup) {
        Map<TopicPartition, Long> recorded =
                recordedOrigins.computeIfAbsent(rollup.name(), new DeclarationLog(kafka)::origin);
        return EnricherDrain.partitions(consumer(), rollup.topics()).stream()
                .collect(Collectors.toMap(partition -> partition, partition -> recorded.getOrDefault(partition, 0L)));
    }

    @Override
    public synchronized Set<TopicPartition> withRecordsFrom(Map<TopicPartition, Long> offsets) {
        if (System.nanoTime() - silentUntilNanos < 0) {
            throw new TimeoutException("Kafka did not answer a moment ago");
        }
        try {
            return ask(offsets);
        } catch (TimeoutException e) {
            silentUntilNanos = System.nanoTime() + PAUSE.toNanos();
            throw e;
        }
    }

    private Set<TopicPartition> ask(Map<TopicPartition, Long> offsets) {
        Map<TopicPartition, Long> ends = consumer().endOffsets(offsets.keySet(), PATIENCE);
        return offsets.entrySet().stream()
                .filter(from -> hasRecord(from.getKey(), from.getValue(), requireNonNull(ends.get(from.getKey()))))
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
    }

    /** Offsets alone cannot say: they also count transaction markers, and records that were aborted or have expired. */
    private boolean hasRecord(TopicPartition partition, long from, long end) {
        if (from >= end) {
            return false;
        }
        KafkaConsumer<byte[], byte[]> consumer = consumer();
        long start = Math.max(
                from,
                requireNonNull(
                        consumer.beginningOffsets(List.of(partition), PATIENCE).get(partition)));
        if (found.getOrDefault(partition, -1L) >= start) {
            return true;
        }
        consumer.assign(List.of(partition));
        consumer.seek(partition, start);
        for (int polls = 0; consumer.position(partition, PATIENCE) < end; polls++) {
            if (polls > MOST_POLLS) {
                throw new TimeoutException("Kafka stopped answering while " + partition + " was being read");
            }
            List<ConsumerRecord<byte[], byte[]>> records = consumer.poll(POLL).records(partition);
            if (!records.isEmpty()) {
                found.put(partition, records.get(records.size() - 1).offset());
                return true;
            }
        }
        return false;
    }

    private KafkaConsumer<byte[], byte[]> consumer() {
        if (opened == null) {
            opened = kafka.newReader();
        }
        return opened;
    }

    @Override
    public synchronized void close() {
        if (opened != null) {
            opened.close();
        }
    }
}
