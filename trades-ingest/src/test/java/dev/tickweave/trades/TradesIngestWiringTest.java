package dev.tickweave.trades;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.TopicSetup;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.simulator.SimulatedBinance;
import dev.tickweave.testkit.TestBroker;
import dev.tickweave.testkit.TopicValues;
import io.quarkus.test.Mock;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

@QuarkusTest
class TradesIngestWiringTest {
    static class Surroundings {
        @Produces
        @Singleton
        TestBroker broker() {
            return TestBroker.start();
        }

        void stop(@Disposes TestBroker broker) {
            broker.close();
        }

        @Produces
        @Singleton
        SimulatedBinance binance() {
            return new SimulatedBinance(List.of(Tapes.of("binance", "BTCUSDT", 100)));
        }

        void close(@Disposes SimulatedBinance binance) {
            binance.close();
        }

        @Produces
        @Mock
        @Singleton
        Settings settings(TestBroker broker, SimulatedBinance binance) {
            Map<String, String> variables = new HashMap<>(binance.environment());
            variables.putAll(broker.env());
            variables.putAll(Map.of(
                    "TICKWEAVE_SOURCES",
                    "binance",
                    "TICKWEAVE_BINANCE_SYMBOLS",
                    "BTCUSDT",
                    "TICKWEAVE_PARTITIONS",
                    "1"));
            Settings settings = new Settings(variables);
            TopicSetup.ensureBuiltIn(KafkaSettings.from(settings));
            return settings;
        }
    }

    @Inject
    TestBroker broker;

    @Inject
    SimulatedBinance binance;

    @Test
    void tradesOfTheSocketReachKafka() {
        await().atMost(Duration.ofSeconds(60)).until(() -> binance.subscribers() == 1);

        binance.play("BTCUSDT", 3);

        await().atMost(Duration.ofSeconds(60))
                .untilAsserted(
                        () -> assertThat(TopicValues.of(broker, Topics.TRADES)).hasSize(3));
    }
}
