package dev.tickweave.enricher.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.TopicSetup;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.rules.context.ContextLog;
import dev.tickweave.rules.context.ContextLog.Position;
import dev.tickweave.rules.context.ContextLog.Slice;
import dev.tickweave.rules.task.Input;
import dev.tickweave.testkit.TestBroker;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class KafkaContextLogIT {
    private static final Duration PATIENCE = Duration.ofMinutes(1);
    private static final TopicPartition NEWS = new TopicPartition(Topics.NEWS, 0);
    private static final TopicPartition FRED = new TopicPartition(Topics.FRED, 0);

    private static TestBroker broker;
    private static KafkaSettings kafka;
    private static KafkaContextLog log;

    @BeforeAll
    static void start() {
        broker = TestBroker.start();
        kafka = KafkaSettings.from(new Settings(broker.env()));
        TopicSetup.ensure(
                kafka,
                List.of(
                        TopicSetup.topic(Topics.NEWS, 1),
                        TopicSetup.topic(Topics.FRED, 1),
                        TopicSetup.topic(Topics.CONTEXT, 1),
                        TopicSetup.topic("routed", 2)));
        log = new KafkaContextLog(kafka);
    }

    @AfterAll
    static void stop() {
        log.close();
        broker.close();
    }

    @Test
    void longTopicComesInSlicesWithEveryRecordOnceAndNonePastTheEndAskedFor() {
        List<String> values = IntStream.range(0, 2 * KafkaContextLog.SLICE_RECORDS + 10)
                .mapToObj(Integer::toString)
                .toList();
        send(FRED, values);
        long end = endOf(FRED).offset();
        send(FRED, List.of("later"));

        List<Slice> slices = readAll(FRED, 0, end);

        assertThat(slices).allMatch(slice -> slice.records().size() <= KafkaContextLog.SLICE_RECORDS);
        assertThat(valuesOf(slices)).isEqualTo(values);
    }

    @Test
    void abortedRecordsAreSkippedAndAnOpenTransactionIsNotWaitedFor() {
        Map<String, Object> config = kafka.producerDefaults();
        config.put("transactional.id", "test");
        try (var producer = new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer())) {
            producer.initTransactions();
            for (String value : List.of("aborted", "committed", "open")) {
                producer.beginTransaction();
                var unused = producer.send(new ProducerRecord<>(Topics.CONTEXT, value.getBytes(UTF_8)));
                producer.flush();
                if (value.equals("aborted")) {
                    producer.abortTransaction();
                } else if (value.equals("committed")) {
                    producer.commitTransaction();
                }
            }
            assertThat(valuesOf(readAll(
                            ContextLog.CHANGES, 0, endOf(ContextLog.CHANGES).offset())))
                    .containsExactly("committed");
        }
    }

    @Test
    void expiredRecordsShowAndATopicMadeAnewHasAnotherIdAndItsOwnPartitions() throws Exception {
        send(NEWS, List.of("expired", "kept"));
        Position before = endOf(NEWS);
        try (Admin admin = kafka.newAdmin()) {
            admin.deleteRecords(Map.of(NEWS, RecordsToDelete.beforeOffset(1)))
                    .all()
                    .get();
            List<Slice> slices = readAll(NEWS, 0, before.offset());
            assertThat(slices.get(slices.size() - 1).from()).isOne();
            assertThat(valuesOf(slices)).containsExactly("kept");

            admin.deleteTopics(List.of(Topics.NEWS)).all().get();
            await().atMost(PATIENCE).until(() -> !ends().containsKey(NEWS));
        }
        TopicSetup.ensure(kafka, List.of(TopicSetup.topic(Topics.NEWS, 2)));
        TopicPartition second = new TopicPartition(Topics.NEWS, 1);
        send(NEWS, List.of("a", "b", "c"));
        send(second, List.of("d"));
        await().atMost(PATIENCE).until(() -> ends().containsKey(second));

        assertThat(endOf(NEWS).topicId()).isNotEqualTo(before.topicId());
        assertThat(valuesOf(readAll(NEWS, 0, endOf(NEWS).offset()))).containsExactly("a", "b", "c");
        assertThat(valuesOf(readAll(second, 0, endOf(second).offset()))).containsExactly("d");
    }

    @Test
    void partitionOfAStepThatWaitsForTheContextIsNotReadUntilItHasRoom() {
        TopicPartition full = new TopicPartition("routed", 0);
        TopicPartition other = new TopicPartition("routed", 1);
        send(full, List.of("held"));
        send(other, List.of("read"));
        try (var consumer = new PausingClients().getConsumer(kafka.client())) {
            consumer.assign(List.of(full, other));
            consumer.seekToBeginning(List.of(full, other));
            List<Integer> read = new ArrayList<>();
            Callable<Boolean> readSome = () -> {
                int before = read.size();
                consumer.poll(Duration.ofMillis(100)).forEach(record -> read.add(record.partition()));
                return read.size() > before;
            };

            CommitPace.ofThisThread().fullPartitions().add(full);
            await().atMost(PATIENCE).pollInSameThread().until(readSome);
            assertThat(read).containsExactly(1);
            assertThat(consumer.paused()).isEmpty();

            CommitPace.ofThisThread().fullPartitions().remove(full);
            await().atMost(PATIENCE).pollInSameThread().until(readSome);
            assertThat(read).containsExactly(1, 0);
        }
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void deadBrokerGivesNoEndsAndNoRecordsInsteadOfAnException() {
        broker.stop();

        assertThat(log.ends()).isEmpty();
        assertThat(log.read(FRED, 0, 1)).isEqualTo(new Slice(0, List.of(), 0));
    }

    private static Map<TopicPartition, Position> ends() {
        return await().atMost(PATIENCE)
                .pollDelay(Duration.ZERO)
                .until(log::ends, Optional::isPresent)
                .orElseThrow();
    }

    private static Position endOf(TopicPartition partition) {
        return ends().get(partition);
    }

    private static List<Slice> readAll(TopicPartition partition, long from, long end) {
        List<Slice> slices = new ArrayList<>(List.of(new Slice(from, List.of(), from)));
        await().atMost(PATIENCE).pollDelay(Duration.ZERO).until(() -> {
            Slice slice = log.read(partition, slices.get(slices.size() - 1).next(), end);
            slices.add(slice);
            return slice.next() == end;
        });
        return slices;
    }

    private static List<String> valuesOf(List<Slice> slices) {
        return slices.stream()
                .flatMap(slice -> slice.records().stream())
                .map(Input::value)
                .map(value -> new String(value, UTF_8))
                .toList();
    }

    private static void send(TopicPartition to, List<String> values) {
        try (KafkaProducer<byte[], byte[]> producer = kafka.newProducer()) {
            for (String value : values) {
                var unused =
                        producer.send(new ProducerRecord<>(to.topic(), to.partition(), null, value.getBytes(UTF_8)));
            }
        }
    }
}
