package dev.tickweave.news;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.TopicSetup;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.news.ArticleJson;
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
class NewsIngestWiringTest {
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
            site.on("/rss", request -> Answer.of(200, Pages.rss("Bitcoin rises")));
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
                    "rss",
                    "TICKWEAVE_RSS_URLS",
                    site.url("/rss"),
                    "TICKWEAVE_RSS_INTERVAL",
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
                            assertThat(job.getId()).isEqualTo("rss");
                            assertThat(job.getNextFireTime())
                                    .isAfter(Instant.now().plus(Duration.ofHours(5)));
                        }));

        assertThat(site.requests()).hasSize(1);
        assertThat(TopicValues.of(broker, Topics.NEWS))
                .extracting(record -> ArticleJson.read(record).title())
                .containsExactly("Bitcoin rises");
    }
}
