package dev.tickweave.fred;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.TopicSetup;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.macro.MacroJson;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.testkit.StubSite;
import dev.tickweave.testkit.StubSite.Answer;
import dev.tickweave.testkit.TestBroker;
import dev.tickweave.testkit.TopicValues;
import io.quarkus.scheduler.Scheduler;
import io.quarkus.test.Mock;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;

@QuarkusTest
class FredIngestWiringTest {
    /** What the service talks to in every {@code @QuarkusTest} of this module. */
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
        StubSite site() {
            StubSite site = new StubSite();
            site.on("/graph/fredgraph.csv", request -> Answer.of(200, "DATE,DGS10\n2024-07-03,4.36\n"));
            return site;
        }

        void close(@Disposes StubSite site) {
            site.close();
        }

        @Produces
        @Mock
        @Singleton
        Settings settings(TestBroker broker, StubSite site) {
            Settings settings = new Settings(Map.of(
                    "KAFKA_BOOTSTRAP_SERVERS",
                    broker.bootstrapServers(),
                    "TICKWEAVE_SOURCES",
                    "fred",
                    "TICKWEAVE_FRED_SERIES",
                    "DGS10",
                    "TICKWEAVE_FRED_URL",
                    site.url(""),
                    "TICKWEAVE_FRED_INTERVAL",
                    "6h"));
            TopicSetup.ensureBuiltIn(KafkaSettings.from(settings));
            return settings;
        }
    }

    @Inject
    TestBroker broker;

    @Inject
    StubSite site;

    @Inject
    Scheduler scheduler;

    @Test
    void schedulerPollsAtStartAndThenWaitsForTheInterval() {
        await().atMost(Duration.ofSeconds(60))
                .untilAsserted(() -> assertThat(scheduler.getScheduledJobs())
                        .singleElement()
                        .satisfies(job -> {
                            assertThat(job.getId()).isEqualTo("fred");
                            assertThat(job.getNextFireTime())
                                    .isAfter(Instant.now().plus(Duration.ofHours(5)));
                        }));

        assertThat(site.requests()).hasSize(1);
        assertThat(TopicValues.of(broker, Topics.FRED))
                .extracting(record -> MacroJson.read(record).value().toString())
                .containsExactly("4.36");
    }
}
