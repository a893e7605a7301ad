package dev.tickweave.enricher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.TickJson;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.core.table.Tables;
import dev.tickweave.rules.Events;
import dev.tickweave.testkit.TestBroker;
import dev.tickweave.testkit.TopicValues;
import io.quarkus.test.Mock;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.common.QuarkusTestResourceLifecycleManager;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.enterprise.inject.Produces;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

@QuarkusTest
@QuarkusTestResource(EnricherWiringTest.Surroundings.class)
class EnricherWiringTest {
    private static TestBroker broker;
    private static Settings settings;

    /** Does what {@link Main} does before Quarkus starts, since Streams takes its broker from Quarkus's configuration. */
    public static class Surroundings implements QuarkusTestResourceLifecycleManager {

        @Override
        public Map<String, String> start() {
            broker = TestBroker.start();
            settings = new Settings(Map.of(
                    "KAFKA_BOOTSTRAP_SERVERS",
                    broker.bootstrapServers(),
                    "TICKWEAVE_PARTITIONS",
                    "1",
                    "TICKWEAVE_STATE_DIR",
                    "target/wiring-state"));
            Main.prepare(settings);
            return Map.of();
        }

        @Override
        public void stop() {
            broker.close();
        }
    }

    @Produces
    @Mock
    static Settings settings() {
        return settings;
    }

    @Test
    void tradeComesOutOfTheTopologyEnriched() {
        try (var producer = KafkaSettings.from(settings).newProducer()) {
            var unused = producer.send(
                    new ProducerRecord<>(Topics.TRADES, new TickJson(Events.trade(7, 0, "100"), null).toBytes()));
        }

        await().atMost(Duration.ofSeconds(60))
                .untilAsserted(() -> assertThat(TopicValues.of(broker, Topics.of(Tables.ENRICHED_TRADES)))
                        .extracting(batch -> RowBatch.decode(batch).get(0, "trade_id"))
                        .contains(7L));
    }
}
