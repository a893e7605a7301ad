package dev.tickweave.history.edits;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.kafka.EnricherDrain;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.TopicSetup;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.history.rebuild.EnricherMemory;
import dev.tickweave.lake.RowSource;
import dev.tickweave.rules.context.ContextChange;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** The enricher's memory where it is kept: the changelog of the market tasks' store, and two compacted topics. */
public record KafkaMemory(KafkaSettings kafka) implements EnricherMemory {
    private static final String CHANGELOG = Topics.ENRICHER_GROUP + "-market-changelog";

    /** As the enricher would make it. The broker compacts only closed segments. */
    private static final Map<String, String> CHANGELOG_CONFIG =
            Map.of("cleanup.policy", "compact", "segment.ms", "600000", "segment.bytes", "52428800");

    @Override
    public List<NavigableMap<String, byte[]>> journals() {
        TopicSetup.ensure(
                kafka, List.of(TopicSetup.topic(CHANGELOG, kafka.partitions()).configs(CHANGELOG_CONFIG)));
        return latestValues(CHANGELOG);
    }

    @Override
    public void write(int task, Map<String, byte @Nullable []> entries) {
        send(CHANGELOG, task, entries::forEach);
    }

    @Override
    public void replaceHoles(Predicate<String> replaced, Map<String, byte[]> holes) {
        Map<String, byte @Nullable []> changes = new HashMap<>();
        latestValues(Topics.HOLES).get(0).keySet().stream().filter(replaced).forEach(key -> changes.put(key, null));
        holes.forEach(changes::put);
        send(Topics.HOLES, 0, changes::forEach);
    }

    @Override
    public void replaceContext(RowSource news, RowSource macro) {
        ContextDiff diff = new ContextDiff();
        TopicRange.read(
                kafka,
                Map.of(new TopicPartition(Topics.CONTEXT, 0), 0L),
                record -> diff.add(ContextChange.read(record.value())));
        send(
                Topics.CONTEXT,
                0,
                out -> diff.changesFor(news, macro, change -> out.accept(change.key(), change.toBytes())));
    }

    private List<NavigableMap<String, byte[]>> latestValues(String topic) {
        Map<TopicPartition, Long> starts = new HashMap<>();
        try (KafkaConsumer<byte[], byte[]> reader = kafka.newReader()) {
            EnricherDrain.partitions(reader, List.of(topic)).forEach(partition -> starts.put(partition, 0L));
        }
        List<NavigableMap<String, byte[]>> partitions = Stream.<NavigableMap<String, byte[]>>generate(TreeMap::new)
                .limit(starts.size())
                .toList();
        TopicRange.read(
                kafka,
                starts,
                record -> partitions
                        .get(record.partition())
                        .compute(new String(record.key(), UTF_8), (key, old) -> record.value()));
        return partitions;
    }

    private void send(String topic, int partition, Consumer<BiConsumer<String, byte @Nullable []>> records) {
        try (KafkaProducer<byte[], byte[]> producer = kafka.newProducer()) {
            Deque<Future<?>> sent = new ArrayDeque<>();
            records.accept((key, value) -> {
                sent.add(producer.send(new ProducerRecord<>(topic, partition, key.getBytes(UTF_8), value)));
                while (!sent.isEmpty() && sent.element().isDone()) {
                    BrokerException.await("writing " + topic, sent.remove());
                }
            });
            sent.forEach(reply -> BrokerException.await("writing " + topic, reply));
        }
    }
}
