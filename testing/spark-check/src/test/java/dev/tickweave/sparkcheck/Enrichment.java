package dev.tickweave.sparkcheck;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.kafka.EnricherDrain;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.TopicSetup;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.testkit.ServiceProcess;
import dev.tickweave.testkit.TestBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/** A broker that declared streams are fed to, and read back from. */
final class Enrichment implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(5);

    /** A record of a declared topic. */
    record Event(String topic, long epochSecond, ObjectNode json) {}

    private final TestBroker broker = TestBroker.start();
    private final KafkaSettings kafka = KafkaSettings.from(new Settings(broker.env()));
    private final KafkaProducer<byte[], byte[]> producer = kafka.newProducer();
    private final Admin admin = kafka.newAdmin();
    private final Path streams;
    private final List<String> topics;
    private long sent;

    Enrichment(Path streams, List<String> topics) {
        this.streams = streams;
        this.topics = topics;
        TopicSetup.ensure(
                kafka,
                topics.stream()
                        .map(topic -> TopicSetup.topic(topic, kafka.partitions()))
                        .toList());
    }

    ServiceProcess startEnricher(Map<String, String> variables) {
        return ServiceProcess.start(
                "enricher", broker.env(), Map.of("TICKWEAVE_STREAMS", streams.toString()), variables);
    }

    /** Returns once the broker has them all. They are dealt to the partitions in turn. */
    void send(Stream<Event> events) {
        events.forEach(event -> {
            int partition = (int) (sent++ % kafka.partitions());
            var unused =
                    producer.send(new ProducerRecord<>(event.topic(), partition, null, Json.toBytes(event.json())));
        });
        producer.flush();
    }

    /** Waits until the enrichers have committed more than this many records. */
    void awaitCommitted(long records) {
        await().atMost(PATIENCE)
                .pollInterval(Duration.ofMillis(20))
                .until(() -> EnricherDrain.committed(admin).entrySet().stream()
                                .filter(offset ->
                                        topics.contains(offset.getKey().topic()))
                                .mapToLong(Map.Entry::getValue)
                                .sum()
                        > records);
    }

    void awaitEnrichers(int count) {
        await().atMost(PATIENCE)
                .until(() -> admin
                                .describeConsumerGroups(List.of(Topics.ENRICHER_GROUP))
                                .all()
                                .get()
                                .get(Topics.ENRICHER_GROUP)
                                .members()
                                .stream()
                                .filter(member ->
                                        !member.assignment().topicPartitions().isEmpty())
                                .count()
                        == count);
    }

    /** Waits until every window is written. */
    void finish(ServiceProcess enricher) {
        Instant giveUp = Instant.now().plus(PATIENCE);
        new EnricherDrain(kafka)
                .await(
                        topics,
                        true,
                        left -> assertThat(enricher.isAlive() && Instant.now().isBefore(giveUp))
                                .as(enricher::log)
                                .isTrue());
    }

    /** Every row that was sent towards the lake. One that was sent twice comes twice. */
    void forEachRow(String table, Consumer<Object[]> action) {
        forEachRecord(Topics.TABLE_PREFIX + table, value -> {
            RowBatch batch = RowBatch.decode(value);
            for (int row = 0; !batch.forming() && row < batch.size(); row++) {
                action.accept(batch.row(row));
            }
        });
    }

    void forEachRecord(String topic, Consumer<byte[]> action) {
        try (KafkaConsumer<byte[], byte[]> reader = kafka.newReader()) {
            Map<TopicPartition, Long> ends = reader.endOffsets(EnricherDrain.partitions(reader, List.of(topic)));
            reader.assign(ends.keySet());
            while (ends.entrySet().stream().anyMatch(end -> reader.position(end.getKey()) < end.getValue())) {
                reader.poll(Duration.ofMillis(50)).forEach(record -> action.accept(record.value()));
            }
        }
    }

    /** Writes the records as JSON Lines, for Spark. */
    static Path write(Path file, Stream<Event> events) throws IOException {
        List<String> lines = events.map(
                        event -> Json.toText(event.json().deepCopy().put("topic", event.topic())))
                .toList();
        return Files.write(file, lines);
    }

    @Override
    public void close() {
        producer.close();
        admin.close();
        broker.close();
    }
}
