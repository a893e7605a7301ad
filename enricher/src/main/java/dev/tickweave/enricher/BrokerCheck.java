package dev.tickweave.enricher;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.rules.admission.Routing;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** What the enricher must learn from the broker before it starts. */
final class BrokerCheck {
    private static final int PATIENCE_MILLIS = 60_000;

    private BrokerCheck() {}

    static void requireTransactions(KafkaSettings kafka) {
        Map<String, Object> config = new HashMap<>(kafka.client());
        config.put("transactional.id", Topics.ENRICHER_GROUP + "-probe-" + UUID.randomUUID());
        config.putIfAbsent("max.block.ms", PATIENCE_MILLIS);
        config.put("transaction.timeout.ms", 10_000);
        KafkaProducer<byte[], byte[]> probe =
                new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
        try {
            probe.initTransactions();
        } catch (KafkaException e) {
            throw new BrokerException(
                    "The broker at " + kafka.bootstrapServers() + " gives no transactions, which exactly-once needs."
                            + " Event Hubs has them from Premium up, and a single Kafka broker needs"
                            + " transaction.state.log.replication.factor=1. It said: " + e.getMessage(),
                    e);
        } finally {
            probe.close(Duration.ZERO);
        }
    }

    /** An instrument's state lives in its partition, so the count that the routed topic was created with stands. */
    static int marketTasks(KafkaSettings kafka) {
        String topic = EnricherTopology.internalTopic(Routing.TOPIC);
        try (Admin admin = kafka.newAdmin()) {
            var described = BrokerException.await(
                    "describing " + topic, admin.describeTopics(List.of(topic)).allTopicNames());
            return requireNonNull(described.get(topic)).partitions().size();
        } catch (BrokerException e) {
            if (e.getCause() instanceof UnknownTopicOrPartitionException) {
                return kafka.partitions();
            }
            throw e;
        }
    }
}
