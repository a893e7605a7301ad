package dev.tickweave.sink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.TopicSetup;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.table.Table;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.LakeSettings;
import dev.tickweave.lake.RowFilter;
import dev.tickweave.testkit.TestBroker;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Writes to the table topics in transactions, as the enricher does. */
public final class TableTopics implements AutoCloseable {
    private final KafkaSettings kafka;
    private final Admin admin;
    private final KafkaProducer<byte[], byte[]> producer;

    public TableTopics(TestBroker broker) {
        kafka = KafkaSettings.from(new Settings(broker.env()));
        TopicSetup.ensureBuiltIn(kafka);
        admin = kafka.newAdmin();
        Map<String, Object> config = new HashMap<>(kafka.client());
        config.put("transactional.id", "enricher");
        producer = new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
        producer.initTransactions();
    }

    /** The ids in the lake's {@code enriched_trades}, repeats included. */
    static List<Long> tradeIdsIn(Path lake) {
        return column(lake, "enriched_trades", "trade_id").stream()
                .map(Long.class::cast)
                .sorted()
                .toList();
    }

    static List<Object> column(Path lake, String table, String column) {
        List<Object> values = new ArrayList<>();
        try (LakeReader reader =
                LakeReader.open(LakeSettings.from(new Settings(Map.of("LAKEHOUSE_PATH", lake.toString()))))) {
            reader.table(table)
                    .ifPresent(stored -> stored.read(
                            RowFilter.ALL,
                            row -> values.add(row[stored.declaration().indexOf(column)])));
        }
        return values;
    }

    void create(Table table) {
        TopicSetup.ensure(kafka, List.of(TopicSetup.topicOf(table, kafka)));
    }

    void delete(Table table) {
        BrokerException.await(
                "deleting", admin.deleteTopics(List.of(Topics.of(table))).all());
        await().until(() -> !admin.listTopics().names().get().contains(Topics.of(table)));
    }

    void send(Table table, Map<String, ?> row) {
        send(table, 0, SampleRows.batch(table, List.of(row)));
    }

    public void send(Table table, int partition, byte[] batch) {
        begin(table, partition, batch);
        producer.commitTransaction();
    }

    void sendAndAbort(Table table, int partition, byte[] batch) {
        begin(table, partition, batch);
        producer.abortTransaction();
    }

    /** Does what retention does, to all that a partition holds. */
    void expire(Table table, int partition) {
        TopicPartition where = new TopicPartition(Topics.of(table), partition);
        BrokerException.await(
                "deleting",
                admin.deleteRecords(Map.of(where, RecordsToDelete.beforeOffset(-1)))
                        .all());
    }

    /** The lag that a store's consumer group shows to an outsider. */
    long groupLag(String store) {
        var offsets = BrokerException.await(
                "listing",
                admin.listConsumerGroupOffsets("tickweave-sink-" + store).partitionsToOffsetAndMetadata());
        assertThat(offsets).isNotEmpty();
        try (KafkaConsumer<byte[], byte[]> reader = kafka.newReader()) {
            return reader.endOffsets(offsets.keySet()).entrySet().stream()
                    .mapToLong(end -> end.getValue() - offsets.get(end.getKey()).offset())
                    .sum();
        }
    }

    @Override
    public void close() {
        producer.close();
        admin.close();
    }

    private void begin(Table table, int partition, byte[] batch) {
        producer.beginTransaction();
        BrokerException.await("sending", producer.send(new ProducerRecord<>(Topics.of(table), partition, null, batch)));
    }
}
