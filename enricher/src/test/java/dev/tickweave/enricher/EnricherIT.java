package dev.tickweave.enricher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tickweave.core.kafka.EnricherDrain;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.TickJson;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.news.ArticleJson;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.rules.BruteForce;
import dev.tickweave.rules.Events;
import dev.tickweave.rules.Recording2019;
import dev.tickweave.rules.Rig;
import dev.tickweave.rules.Rows;
import dev.tickweave.testkit.ServiceProcess;
import dev.tickweave.testkit.TestBroker;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged service on a real broker. */
class EnricherIT {
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final Map<String, String> LOW_THRESHOLD = Map.of("TICKWEAVE_SPIKE_THRESHOLD", "0.002");

    @Test
    void killsAndHandOversChangeNoRowOfTheRealRecording(@TempDir Path state) {
        BruteForce market = Recording2019.read();
        Rig undisturbed = new Rig(LOW_THRESHOLD);
        market.articles().forEach(undisturbed::send);
        Rows expected = undisturbed.send(market.trades()).finish();
        Map<String, String> named = Map.of("TICKWEAVE_INSTANCE_ID", "first", "TICKWEAVE_STATE_DIR", state.toString());

        Rows rows = new Rows();
        try (TestBroker broker = TestBroker.start();
                ServiceProcess first = ServiceProcess.start("enricher", broker.env(), LOW_THRESHOLD, named)
                        .awaitReady()) {
            KafkaSettings kafka = KafkaSettings.from(new Settings(broker.env()));
            try (KafkaProducer<byte[], byte[]> producer = kafka.newProducer()) {
                market.articles().forEach(article -> send(producer, Topics.NEWS, ArticleJson.toBytes(article)));
                producer.flush();
                sendUntilSomeAreDone(kafka, producer, market.trades(), 0, 45_000);
                first.restart().awaitReady();
                // A second instance with an empty disk shares the work, and then inherits all of it.
                try (ServiceProcess second = ServiceProcess.start("enricher", broker.env(), LOW_THRESHOLD)
                        .awaitReady()) {
                    sendUntilSomeAreDone(
                            kafka,
                            producer,
                            market.trades(),
                            45_000,
                            market.trades().size());
                    first.kill();
                    Instant giveUp = Instant.now().plus(PATIENCE);
                    new EnricherDrain(kafka)
                            .await(
                                    List.of(Topics.TRADES),
                                    true,
                                    left -> assertThat(Instant.now())
                                            .as(second::log)
                                            .isBefore(giveUp));
                    assertThat(second.terminate()).as(second::log).isIn(0, 143);
                }
            }
            readTables(kafka, rows);
        }

        assertThat(rows.of(Tables.RAW_TRADES)).hasSize(136_612);
        for (Table table : List.of(
                Tables.ENRICHED_TRADES,
                Tables.TRADE_NEWS_PAIRS,
                Tables.CANDLES,
                Tables.ALERTS,
                Tables.NEWS_IMPACT,
                Tables.GAPS)) {
            Set<Map<String, Object>> different = new HashSet<>(rows.of(table));
            assertThat(different.size())
                    .as(table.name())
                    .isEqualTo(expected.of(table).size());
            expected.of(table).forEach(different::remove);
            assertThat(different).as(table.name()).isEmpty();
        }
        assertThat(rows.of(Tables.ALERTS).stream()
                        .filter(alert -> alert.get("alert_type").equals("price_spike"))
                        .map(alert -> alert.get("event_time") + " " + alert.get("price")))
                .isNotEmpty()
                .containsExactlyElementsOf(market.spikes(new BigDecimal("0.002")));
        assertThat(rows.of(Tables.NEWS_IMPACT, BruteForce.IMPACT_COLUMNS))
                .containsExactlyInAnyOrderElementsOf(market.impacts());
    }

    @Test
    void idleEnricherStopsByItselfAndLeavesItsTasksFree() throws Exception {
        try (TestBroker broker = TestBroker.start();
                ServiceProcess enricher =
                        ServiceProcess.start("enricher", broker.env(), Map.of("TICKWEAVE_IDLE_EXIT", "1s"))) {
            assertThat(enricher.awaitExit()).as(enricher::log).isZero();
            try (Admin admin = KafkaSettings.from(new Settings(broker.env())).newAdmin()) {
                var groups = admin.describeConsumerGroups(List.of(Topics.ENRICHER_GROUP));
                assertThat(groups.all().get().get(Topics.ENRICHER_GROUP).members())
                        .isEmpty();
            }
        }
    }

    @Test
    void brokerWithoutTransactionsIsNamedAtStart() {
        try (TestBroker broker = TestBroker.start(Map.of("transaction.state.log.replication.factor", "3"));
                ServiceProcess enricher = ServiceProcess.start(
                        "enricher", broker.env(), Map.of("TICKWEAVE_KAFKA_MAX_BLOCK_MS", "2000"))) {
            assertThat(enricher.awaitExit()).isEqualTo(1);
            assertThat(enricher.log())
                    .contains("The broker at " + broker.bootstrapServers() + " gives no transactions");
        }
    }

    /** Returns while the enricher is in the middle of them. */
    private static void sendUntilSomeAreDone(
            KafkaSettings kafka, KafkaProducer<byte[], byte[]> producer, List<Trade> trades, int from, int to) {
        trades.subList(from, to).forEach(trade -> send(producer, Topics.TRADES, new TickJson(trade, null).toBytes()));
        producer.flush();
        try (Admin admin = kafka.newAdmin()) {
            await().atMost(PATIENCE)
                    .pollInterval(Duration.ofMillis(20))
                    .until(() -> EnricherDrain.committed(admin).entrySet().stream()
                            .anyMatch(done -> done.getKey().topic().equals(Topics.TRADES) && done.getValue() > from));
        }
    }

    private static void send(KafkaProducer<byte[], byte[]> producer, String topic, byte[] value) {
        var unused = producer.send(new ProducerRecord<>(topic, Events.BTC.key().getBytes(UTF_8), value));
    }

    private static void readTables(KafkaSettings kafka, Rows rows) {
        try (KafkaConsumer<byte[], byte[]> reader = kafka.newReader()) {
            List<TopicPartition> partitions = EnricherDrain.partitions(
                    reader, Tables.ALL.stream().map(Topics::of).toList());
            reader.assign(partitions);
            Map<TopicPartition, Long> ends = reader.endOffsets(partitions);
            while (partitions.stream().anyMatch(partition -> reader.position(partition) < ends.get(partition))) {
                reader.poll(Duration.ofMillis(100)).forEach(record -> rows.add(record.value()));
            }
        }
    }
}
