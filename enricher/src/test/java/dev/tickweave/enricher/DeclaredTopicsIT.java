package dev.tickweave.enricher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.TopicSetup;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.enricher.streams.KafkaInputLog;
import dev.tickweave.rules.rollups.RollupRig;
import dev.tickweave.rules.rollups.declaration.DeclarationLog;
import dev.tickweave.rules.rollups.declaration.Declarations;
import dev.tickweave.testkit.Checkout;
import dev.tickweave.testkit.TestBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What declared streams keep in a real broker, and ask of it. */
class DeclaredTopicsIT {
    private static TestBroker broker;
    private static KafkaSettings kafka;

    @TempDir
    Path folder;

    private final List<String> notices = new ArrayList<>();

    @BeforeAll
    static void start() {
        broker = TestBroker.start();
        kafka = KafkaSettings.from(new Settings(broker.env()));
    }

    @AfterAll
    static void stop() {
        broker.close();
    }

    @Test
    void changedDeclarationIsRefusedOrAnnouncedButNeverSilent() throws IOException {
        String yaml = Files.readString(Checkout.root().resolve("examples/flights/streams.yaml"));
        register(yaml);
        register(yaml.replace("lateness: 2m", "lateness: 9m")
                .replace("above: 0.1", "above: 0.2")
                .replace("window: 1m", "window: 60s"));
        assertThat(notices).isEmpty();

        assertRefused(
                yaml.replace("12000", "13000"),
                "The rollup country_anomalies has changed",
                "-100 to 12000",
                "-100 to 13000");
        assertRefused(yaml.replace("window: 1m", "window: 2m"), "The rollup country_stats has changed", "new name");
        assertRefused(yaml.replace("altitude: number", "altitude: {type: number, min: 0}"), "altitude number min 0");
        assertRefused(
                yaml.replace("icao24: {type: text", "icao24: {type: integer"),
                "The table flights holds rows of another");

        notices.clear();
        register(yaml.replace("country_stats", "country_stats_2")
                .replace("    fields:\n", "    fields:\n      callsign: text\n"));
        assertThat(notices)
                .hasSize(2)
                .anyMatch(line -> line.contains("callsign"))
                .anyMatch(line -> line.contains("country_stats is no longer"));
        assertRefused(
                yaml.replace("    fields:\n", "    fields:\n      callsign: text\n"),
                "country_stats was left out of a run");
    }

    @Test
    void newRollupStartsWhereTheEnricherStandsAndOnlyCommittedRecordsCountAsUnread() throws Exception {
        TopicPartition views = new TopicPartition("events_views", 0);
        TopicSetup.ensure(kafka, List.of(TopicSetup.topic(views.topic(), 1)));
        Map<String, Object> config = new HashMap<>(kafka.client());
        config.put("transactional.id", "test");
        try (KafkaProducer<byte[], byte[]> producer =
                        new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
                KafkaConsumer<byte[], byte[]> reader = kafka.newReader();
                Admin admin = kafka.newAdmin();
                KafkaInputLog log = new KafkaInputLog(kafka)) {
            producer.initTransactions();
            producer.beginTransaction();
            producer.send(new ProducerRecord<>(views.topic(), new byte[1])).get();
            producer.commitTransaction();
            producer.beginTransaction();
            producer.send(new ProducerRecord<>(views.topic(), new byte[1])).get();
            producer.abortTransaction();
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> reader.endOffsets(List.of(views)).get(views) == 4);
            admin.alterConsumerGroupOffsets(Topics.ENRICHER_GROUP, Map.of(views, new OffsetAndMetadata(1)))
                    .all()
                    .get();

            Declarations trending = RollupRig.example("trending");
            new DeclarationLog(kafka).register(trending, notices::add);

            assertThat(log.origins(trending.rollups().get(0)))
                    .hasSize(1 + kafka.partitions())
                    .containsEntry(views, 1L);
            assertThat(log.withRecordsFrom(Map.of(views, 0L))).containsExactly(views);
            assertThat(log.withRecordsFrom(Map.of(views, 1L))).isEmpty();
        }
    }

    private void assertRefused(String yaml, String... words) {
        assertThatThrownBy(() -> register(yaml))
                .isInstanceOf(SettingException.class)
                .hasMessageContainingAll(words);
    }

    private void register(String yaml) throws IOException {
        Declarations declared =
                Declarations.read(Files.writeString(folder.resolve("streams.yaml"), yaml), new Settings(Map.of()));
        new DeclarationLog(kafka).register(declared, notices::add);
    }
}
