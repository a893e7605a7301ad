package dev.tickweave.sink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.TopicSetup;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.table.Tables;
import dev.tickweave.testkit.TestBroker;
import io.quarkus.test.Mock;
import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

@QuarkusTest
class SinkWriterWiringTest {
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
        Path lake() throws IOException {
            return Files.createTempDirectory(Path.of("target"), "lake").toAbsolutePath();
        }

        @Produces
        @Mock
        @Singleton
        Settings settings(TestBroker broker, Path lake) {
            Settings settings = new Settings(Map.of(
                    "KAFKA_BOOTSTRAP_SERVERS",
                    broker.bootstrapServers(),
                    "TICKWEAVE_PARTITIONS",
                    "1",
                    "LAKEHOUSE_PATH",
                    lake.toString()));
            TopicSetup.ensureBuiltIn(KafkaSettings.from(settings));
            return settings;
        }
    }

    @Inject
    KafkaSettings kafka;

    @Inject
    Path lake;

    @TestHTTPResource("/flush")
    URI flush;

    @Test
    void flushAnswersOnceARowOfKafkaIsInTheLake() throws Exception {
        try (var producer = kafka.newProducer()) {
            producer.send(new ProducerRecord<>(
                            Topics.of(Tables.ALERTS),
                            SampleRows.batch(Tables.ALERTS, List.of(SampleRows.alert("a1", false)))))
                    .get();
        }

        HttpRequest request = HttpRequest.newBuilder(flush)
                .version(HttpClient.Version.HTTP_1_1)
                .POST(HttpRequest.BodyPublishers.noBody())
                .build();
        await().atMost(Duration.ofSeconds(60))
                .until(() -> HttpClient.newHttpClient()
                                .send(request, HttpResponse.BodyHandlers.discarding())
                                .statusCode()
                        == 200);

        try (Stream<Path> files = Files.walk(lake.resolve("alerts"))) {
            assertThat(files).anyMatch(file -> file.toString().endsWith(".parquet"));
        }
    }
}
