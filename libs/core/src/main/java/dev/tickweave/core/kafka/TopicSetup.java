package dev.tickweave.core.kafka;

import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TopicExistsException;

/** Creates the topics that are missing, with the broker's own replication factor. Existing ones are left as they are. */
public final class TopicSetup {
    private static final Duration RETRY = Duration.ofMillis(50);
    private static final int MOST_TRIES = 200;

    private TopicSetup() {}

    /** The public topics, the private ones, and one for each built-in table. */
    public static void ensureBuiltIn(KafkaSettings kafka) {
        List<NewTopic> topics = new ArrayList<>(List.of(
                topic(Topics.TRADES, kafka.partitions()),
                // One partition keeps sightings in the order that they were sent in.
                topic(Topics.NEWS, 1),
                topic(Topics.FRED, 1),
                topic(Topics.ALERTS, 1),
                topic(Topics.SIGNALS, 1),
                topic(Topics.FLUSHES, 1),
                topic(Topics.CONTEXT, 1).configs(Map.of("cleanup.policy", "compact")),
                topic(Topics.ADOPTIONS, 1).configs(Map.of("cleanup.policy", "compact")),
                topic(Topics.HOLES, 1).configs(Map.of("cleanup.policy", "compact"))));
        Tables.ALL.forEach(table -> topics.add(topicOf(table, kafka)));
        ensure(kafka, topics);
    }

    /** A table with revisions has one partition, which keeps them in order and gives it a single writer. */
    public static NewTopic topicOf(Table table, KafkaSettings kafka) {
        return topic(Topics.of(table), table.is(Table.Trait.PER_RECORD) ? kafka.partitions() : 1);
    }

    public static NewTopic topic(String name, int partitions) {
        return new NewTopic(name, Optional.of(partitions), Optional.empty());
    }

    public static void ensure(KafkaSettings kafka, Collection<NewTopic> topics) {
        try (Admin admin = kafka.newAdmin()) {
            Set<String> existing = BrokerException.await(
                    "listing the topics at " + kafka.bootstrapServers(),
                    admin.listTopics().names());
            List<NewTopic> missing = topics.stream()
                    .filter(topic -> !existing.contains(topic.name()))
                    .toList();
            admin.createTopics(missing).values().forEach((name, created) -> {
                try {
                    BrokerException.await("creating topic " + name, created);
                } catch (BrokerException e) {
                    if (!(e.getCause() instanceof TopicExistsException)) {
                        throw e;
                    }
                }
            });
            if (!missing.isEmpty()) {
                awaitLeaders(kafka, missing.stream().map(NewTopic::name).toList());
            }
        }
    }

    /** Whoever asked for the topics uses them at once. Only a leader answers for an end offset. */
    private static void awaitLeaders(KafkaSettings kafka, List<String> topics) {
        try (KafkaConsumer<byte[], byte[]> reader = kafka.newReader()) {
            for (String topic : topics) {
                for (int tries = 0; reader.partitionsFor(topic).isEmpty() && tries < MOST_TRIES; tries++) {
                    LockSupport.parkNanos(RETRY.toNanos());
                }
            }
            reader.endOffsets(EnricherDrain.partitions(reader, topics));
        } catch (KafkaException e) {
            throw new BrokerException("Kafka's new topics have no leader: " + e.getMessage(), e);
        }
    }
}
