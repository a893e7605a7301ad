package dev.tickweave.sink.reading;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.TopicSetup;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.store.LogCheck;
import dev.tickweave.core.store.Shard;
import dev.tickweave.core.table.Table;
import dev.tickweave.sink.SampleRows;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A store worker and its table feeds, between a real broker and a store that fails on demand. */
@QuarkusTest
class StoreWorkerTest {
    private static final Duration NEVER = Duration.ofHours(1);

    @Inject
    KafkaSettings kafka;

    @Inject
    StoreChannels channels;

    @Inject
    OffsetLookup offsets;

    @Inject
    DeadLetterSender letters;

    private final MeterRegistry meters = new SimpleMeterRegistry();
    private StoreWorker worker;
    private FutureTask<Boolean> running;

    @AfterEach
    void stop() throws Exception {
        if (worker != null) {
            worker.stop();
            running.get();
        }
    }

    @Test
    void aCommitThatFailsOrWhoseReplyIsLostStoresEachRecordOnce() {
        Table table = tableWith("retried", 3);
        MemoryStore store = new MemoryStore("flaky", Duration.ZERO);
        store.faults.addAll(List.of(MemoryStore.Fault.BEFORE_THE_COMMIT, MemoryStore.Fault.AFTER_THE_COMMIT));
        start(store, table);
        until(store.faults::isEmpty);

        send(table, batch(table));

        until(() -> store.stored("retried").contains(3L) && worker.status().isWorking());
        assertThat(store.stored("retried")).containsExactly(0L, 1L, 2L, 3L);
    }

    @Test
    void aRefusedTableWaitsWhileTheOthersGoOn() {
        Table locked = tableWith("locked", 2);
        Table free = tableWith("free", 2);
        MemoryStore store = new MemoryStore("choosy", Duration.ZERO);
        store.refusedTables.add("locked");
        start(store, locked, free);

        until(() -> store.stored("free").size() == 2
                && worker.status().refusedTables().containsKey("locked"));
        assertThat(worker.status().outage()).isEmpty();
        store.refusedTables.clear();

        until(() -> store.stored("locked").size() == 2
                && worker.status().refusedTables().isEmpty());
        assertThat(store.stored("locked")).containsExactly(0L, 1L);
    }

    @Test
    void rowsWaitForTheirIntervalUntilTheWorkerStops() throws Exception {
        MemoryStore store = new MemoryStore("patient", NEVER);
        start(store, tableWith("waiting", 2));
        until(() -> store.pending("waiting").size() == 2);
        assertThat(store.stored("waiting")).isEmpty();

        stop();

        assertThat(store.stored("waiting")).containsExactly(0L, 1L);
    }

    @Test
    void aFeedThatIsOvertakenDropsItsRowsAndIgnoresTheRecordsOfItsOldPass() {
        Table table = tableWith("contested", 3);
        MemoryStore store = new MemoryStore("shared", NEVER);
        Reading reading = new Reading(store, table);
        List<ConsumerRecord<byte[], byte[]>> firstPass = reading.deliver(3);
        store.takeOver(new Shard(
                "contested", offsets.snapshot().extents().get(reading.partition).topicId(), 0));

        assertThat(reading.feed.commit()).isFalse();
        assertThat(reading.feed.isPositioned()).isFalse();

        reading.position();
        firstPass.forEach(record -> reading.feed.accept(reading.partition, record));
        assertThat(store.pending("contested")).isEmpty();
        reading.deliver(2);
        assertThat(reading.feed.commit()).isTrue();
        assertThat(store.stored("contested")).containsExactly(0L, 1L, 2L);
    }

    @Test
    void aFeedMakesADeadLetterOfAStrayRecordAndReadsOn() {
        Table table = tableWith("littered", 1);
        send(table, "not a batch".getBytes(UTF_8));
        send(table, batch(SampleRows.ROLLUP));
        send(table, batch(table));
        MemoryStore store = new MemoryStore("tidy", NEVER);
        Reading reading = new Reading(store, table);

        reading.deliver(4);

        assertThat(reading.feed.commit()).isTrue();
        assertThat(store.stored("littered")).containsExactly(0L, 3L);
        assertThat(meters.get("tickweave.dead.letters").counter().count()).isEqualTo(2);
    }

    /** One table feed, driven by hand. */
    private final class Reading {
        final TopicPartition partition;
        final StoreChannel channel;
        final TableFeed feed;

        Reading(MemoryStore store, Table table) {
            Output output = Output.ofOnly(store, table);
            partition = new TopicPartition(Topics.of(table), 0);
            channel = channels.open(output);
            feed = new TableFeed(
                    table.name(),
                    output,
                    channel,
                    new LogCheck(kafka),
                    new CommitMetrics(store.name(), letters, meters, Clock.systemUTC()));
            until(() -> channel.nextNotice() instanceof StoreChannel.Assigned assigned
                    && assigned.partitions().contains(partition));
            feed.assign(partition);
            position();
        }

        void position() {
            feed.position(offsets.snapshot(), Map.of());
        }

        List<ConsumerRecord<byte[], byte[]>> deliver(int count) {
            List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
            until(() -> {
                channel.next(Duration.ZERO).forEach(records::add);
                return records.size() >= count;
            });
            records.forEach(record -> feed.accept(partition, record));
            return records;
        }
    }

    private void start(MemoryStore store, Table... tables) {
        worker = new StoreWorker(
                Output.ofOnly(store, tables),
                channels,
                offsets,
                new LogCheck(kafka),
                letters,
                meters,
                Clock.systemUTC());
        running = new FutureTask<>(() -> {
            worker.run();
            return true;
        });
        new Thread(running).start();
    }

    private Table tableWith(String name, int records) {
        Table table = SampleRows.rollup(name);
        TopicSetup.ensure(kafka, List.of(TopicSetup.topic(Topics.of(table), 1)));
        Stream.generate(() -> batch(table)).limit(records).forEach(batch -> send(table, batch));
        return table;
    }

    private void send(Table table, byte[] value) {
        try (var producer = kafka.newProducer()) {
            BrokerException.await("sending", producer.send(new ProducerRecord<>(Topics.of(table), value)));
        }
    }

    private static byte[] batch(Table table) {
        return SampleRows.batch(table, List.of(SampleRows.flight("north", 1)));
    }

    private static void until(Callable<Boolean> condition) {
        await().atMost(Duration.ofMinutes(1)).until(condition);
    }
}
