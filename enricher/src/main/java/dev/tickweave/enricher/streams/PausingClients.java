package dev.tickweave.enricher.streams;

import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaClientSupplier;

/**
 * The usual clients of Kafka Streams, except that nothing is read for a step that is full. Streams itself gives a
 * processor no way to refuse a record.
 */
public final class PausingClients implements KafkaClientSupplier {
    @Override
    public Admin getAdmin(Map<String, Object> config) {
        return Admin.create(config);
    }

    @Override
    public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
        return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
    }

    @Override
    public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
        return new PausingConsumer(config);
    }

    @Override
    public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
        return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    @Override
    public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
        return getRestoreConsumer(config);
    }

    /** Pauses for one poll at a time, so that it never undoes a pause that Streams made. */
    private static final class PausingConsumer extends KafkaConsumer<byte[], byte[]> {
        PausingConsumer(Map<String, Object> config) {
            super(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        }

        @Override
        public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
            Set<TopicPartition> full = CommitPace.ofThisThread().fullPartitions();
            if (full.isEmpty()) {
                return super.poll(timeout);
            }
            Set<TopicPartition> held = new HashSet<>(full);
            held.retainAll(assignment());
            held.removeAll(paused());
            pause(held);
            try {
                return super.poll(timeout);
            } finally {
                // A rebalance during the poll may have closed a step. Streams then sees to its partition.
                held.retainAll(assignment());
                held.retainAll(full);
                resume(held);
            }
        }
    }
}
