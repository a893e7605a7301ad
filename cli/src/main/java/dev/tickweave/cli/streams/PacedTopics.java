package dev.tickweave.cli.streams;

import dev.tickweave.core.kafka.EnricherDrain;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.recordings.TopicRecord;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the partitions of declared topics abreast of one another during a replay. A rollup holds its windows open for
 * its slowest partition, so one that ran far ahead would take it past its limit of open groups.
 */
public final class PacedTopics implements AutoCloseable {
    /** The enricher is never more than twice this many records behind. */
    private static final int STRIDE = 40_000;

    private static final Duration PAUSE = Duration.ofMillis(25);

    private final KafkaSettings kafka;
    private final KafkaProducer<byte[], byte[]> producer;
    private final Map<String, Long> sentByTopic = new HashMap<>();
    private @Nullable Admin admin;
    private @Nullable KafkaConsumer<byte[], byte[]> reader;
    private long sent;

    public PacedTopics(KafkaSettings kafka, List<String> topics, KafkaProducer<byte[], byte[]> producer) {
        this.kafka = kafka;
        this.producer = producer;
        topics.forEach(topic -> sentByTopic.put(topic, 0L));
    }

    /** The record to send. For a declared topic it may first wait for the enricher, and takes the partitions in turn. */
    public ProducerRecord<byte[], byte[]> admit(TopicRecord record) {
        Long turn = sentByTopic.computeIfPresent(record.topic(), (topic, count) -> count + 1);
        if (turn != null && ++sent % STRIDE == 0) {
            awaitEnricher();
        }
        Integer partition = turn == null || record.key() != null
                ? null
                : (int) (turn % producer.partitionsFor(record.topic()).size());
        return new ProducerRecord<>(record.topic(), partition, record.key(), record.value());
    }

    private void awaitEnricher() {
        producer.flush();
        if (admin == null || reader == null) {
            admin = kafka.newAdmin();
            reader = kafka.newReader();
        }
        List<TopicPartition> partitions = EnricherDrain.partitions(reader, sentByTopic.keySet());
        Map<TopicPartition, Long> starts = reader.beginningOffsets(partitions);
        Map<TopicPartition, Long> ends = reader.endOffsets(partitions);
        while (EnricherDrain.lag(EnricherDrain.committed(admin), starts, ends) > STRIDE) {
            try {
                Thread.sleep(PAUSE.toMillis());
            } catch (InterruptedException e) {
                throw new InterruptException(e);
            }
        }
    }

    @Override
    public void close() {
        if (admin != null && reader != null) {
            reader.close();
            admin.close(Duration.ZERO);
        }
    }
}
