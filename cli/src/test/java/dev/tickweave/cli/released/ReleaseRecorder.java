package dev.tickweave.cli.released;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.cli.endtoend.Launch;
import dev.tickweave.core.kafka.EnricherDrain;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.embedded.Tether;
import dev.tickweave.testkit.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs a built release, and keeps what it wrote. Only {@code cli/src/test/released/record} runs this. */
class ReleaseRecorder {
    private final List<String> launcher = List.of(System.getProperty("release.launcher"));
    private final Release release = Release.named(System.getProperty("release.version"));

    @TempDir
    Path folder;

    @BeforeEach
    void makeRoom() throws IOException {
        Files.createDirectories(release.files());
    }

    @Test
    void recordPublicNames() throws IOException {
        Files.write(release.publicNames(), PublicNames.of(launcher, folder));
    }

    /** Stops the stages one by one from the last, so that records wait in each kind of topic. */
    @Test
    void recordDataFolder() throws Exception {
        Path data = folder.resolve("data");
        Path streams = Scenario.writeStreams(folder);
        try (Launch up =
                new Launch(launcher, folder, Map.of(), "up", "--sources", "none", "--port", 0, "--streams", streams)) {
            JsonNode run = up.awaitReady(data);
            KafkaSettings kafka = KafkaSettings.from(new Settings(
                    Map.of(KafkaSettings.BOOTSTRAP, run.get("kafka").asText())));
            keepRecordsForEver(kafka);
            send(kafka, "fred_topic", Stream.of(Scenario.MACRO));
            send(kafka, "trades_topic", Stream.of(Scenario.BAD_TRADE));
            sendPart(kafka, Scenario.STORED_HEADLINE, 1, Scenario.LAST_STORED, IntStream.of(1, 2, 3));
            awaitRows(
                    run,
                    "enriched_trades",
                    Scenario.firstTrades(1, Scenario.LAST_STORED).count());
            awaitRows(run, "gaps WHERE status = 'open'", 2);
            // A paused command starts no stage again.
            assertThat(Tether.signal("STOP", run.get("pid").asLong())).isTrue();
            try {
                stop(run.at("/stages/sink-writer"), "TERM");
                sendPart(
                        kafka,
                        Scenario.ENRICHED_HEADLINE,
                        Scenario.LAST_STORED + 1,
                        Scenario.LAST_ENRICHED,
                        IntStream.of(4));
                new EnricherDrain(kafka).await(List.of("trades_topic", Scenario.ORDERS), false, left -> {});
                stop(run.at("/stages/enricher"), "TERM");
                sendPart(
                        kafka, Scenario.SENT_HEADLINE, Scenario.LAST_ENRICHED + 1, Scenario.LAST_SENT, IntStream.of(5));
                dump(run.get("postgres").asText(), data.resolve("postgres.sql"));
                stop(run.at("/servers/kafka"), "TERM");
                stop(run.at("/servers/postgres"), "INT");
            } finally {
                up.signalGroup("KILL");
            }
        }
        FolderArchive.pack(data, List.of("instance", "kafka", "lake", "postgres.sql", "state"), release.archive());
    }

    /** Or Kafka would delete them once the archive is a week old. */
    private static void keepRecordsForEver(KafkaSettings kafka) throws Exception {
        try (Admin admin = kafka.newAdmin()) {
            var forEver = new AlterConfigOp(new ConfigEntry("log.retention.ms", "-1"), AlterConfigOp.OpType.SET);
            admin.incrementalAlterConfigs(Map.of(new ConfigResource(ConfigResource.Type.BROKER, ""), List.of(forEver)))
                    .all()
                    .get();
        }
    }

    private static void sendPart(
            KafkaSettings kafka, Scenario.Headline headline, int from, int through, IntStream orders) {
        send(kafka, "news_topic", Stream.of(headline.json()));
        send(kafka, "trades_topic", Scenario.firstTrades(from, through));
        send(kafka, Scenario.ORDERS, orders.mapToObj(Scenario::order));
    }

    private static void send(KafkaSettings kafka, String topic, Stream<String> records) {
        String keyField = topic.equals(Scenario.ORDERS) ? "order_id" : "symbol";
        try (KafkaProducer<byte[], byte[]> producer = kafka.newProducer()) {
            records.forEach(record -> {
                byte[] key = Launch.json(record).path(keyField).asText().getBytes(UTF_8);
                var unused = producer.send(new ProducerRecord<>(topic, key, record.getBytes(UTF_8)));
            });
        }
    }

    private static void awaitRows(JsonNode run, String from, long count) {
        await().atMost(Launch.PATIENCE)
                .untilAsserted(() -> assertThat(
                                TestDatabase.query(run.get("postgres").asText(), "SELECT count(*) FROM " + from))
                        .containsExactly(Map.of("count", count)));
    }

    /** A process that only waits to be reaped has no command. */
    private static void stop(JsonNode entry, String signal) {
        ProcessHandle process = ProcessHandle.of(entry.get("pid").asLong()).orElseThrow();
        assertThat(Tether.signal(signal, process.pid())).isTrue();
        await().atMost(Launch.PATIENCE).until(() -> process.info().command().isEmpty());
    }

    /** A dump holds no roles, and JDBC knows none of the commands that start with a backslash. */
    private static void dump(String database, Path file) throws IOException {
        assertThat(Tether.succeeds("pg_dump", "--rows-per-insert=1000", "--file=" + file, database))
                .as("pg_dump, which must be as new as the server")
                .isTrue();
        String statements = Files.readString(file).replaceAll("(?m)^\\\\(un)?restrict .*\n", "");
        Files.writeString(file, "CREATE ROLE tickweave_reader NOLOGIN;\n" + statements);
    }
}
