package dev.tickweave.cli.endtoend;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.embedded.Tether;
import dev.tickweave.simulator.SimulatedBinance;
import dev.tickweave.simulator.Tape;
import dev.tickweave.testkit.TestDatabase;
import dev.tickweave.testkit.Tools;
import dev.tickweave.venues.binance.BinanceFrames;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** One run of {@code up}, against a venue on loopback and outside producers, put through what can happen to it. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("slow")
class UpIT {
    private static final List<String> CAPTURES =
            List.of("binance_ws/btcusdt_20240808.gz", "binance_ws/btcusdt_20240809.gz");
    private static final Instant TRADE_TIME = Instant.parse("2025-03-01T12:00:30Z");
    private static final String SECRET = "key-that-must-stay-private";

    @TempDir
    static Path folder;

    private static SimulatedBinance binance;
    private static Launch up;
    private static JsonNode first;

    @BeforeAll
    static void start() throws IOException {
        Trade listed = BinanceFrames.parse(
                        "{\"e\":\"trade\",\"s\":\"BTCUSDT\",\"t\":1,\"p\":\"1\",\"q\":\"1\",\"T\":1700000000000,\"m\":true}",
                        Origin.LIVE)
                .orElseThrow();
        binance = new SimulatedBinance(List.of(Tape.of(List.of(listed))));
        Files.writeString(folder.resolve(".env"), "TICKWEAVE_IDLE_EXIT=10s\nFRED_API_KEY=" + SECRET + "\n");
        up = Launch.start(folder, binance.environment(), "up", "--sources", "binance", "--port", 0);
        first = up.awaitReady(folder.resolve("data"));
    }

    @AfterAll
    static void stop() {
        up.close();
        binance.close();
    }

    @Test
    @Order(1)
    void aCaptureServedOverAWebSocketGivesBinancesOwnBars() {
        List<String> frames = Klines.tradeFrames(CAPTURES);
        await().atMost(Launch.PATIENCE).until(() -> binance.subscribers() > 0);

        frames.forEach(binance::broadcast);

        awaitRows("candles WHERE width = '5m' AND status = 'complete'", 2);
        awaitRows("enriched_trades WHERE symbol = 'BTCUSDT'", frames.size());
        await().atMost(Launch.PATIENCE)
                .untilAsserted(() -> Klines.assertCaptureEqualsBinance(Launch.export(folder, "candles")));
    }

    @Test
    @Order(2)
    void keylessRecordsWithOnlyThePublicFieldsComeOutEnriched() {
        send(Topics.NEWS, """
                {"title":"Solana rallies","description":"","source":"Desk","published_at":"2025-03-01T12:00:00Z","sentiment":0.5}""");
        awaitRows("news", 1);

        send(Topics.TRADES, trade(1));

        awaitRows(
                "enriched_trades WHERE symbol = 'SOLUSDT' AND venue = 'binance' AND news_title = 'Solana rallies' AND sentiment = 0.5",
                1);
    }

    @Test
    @Order(3)
    void kcatIsSuchAProducer() throws Exception {
        Path records = Files.writeString(folder.resolve("records"), trade(1).replace("SOLUSDT", "SOLUSDC") + "\n");
        String kcat = Tools.path("kcat").toString();

        assertThat(Tether.succeeds(
                        kcat, "-P", "-b", first.get("kafka").asText(), "-t", Topics.TRADES, "-l", records.toString()))
                .isTrue();

        awaitRows("enriched_trades WHERE symbol = 'SOLUSDC' AND news_title = 'Solana rallies'", 1);
    }

    @Test
    @Order(4)
    void aSecondCommandOnTheFolderOrThePortIsRefusedInOneLine() {
        try (Launch sameFolder = Launch.start(folder, Map.of(), "up", "--sources", "none", "--port", 0);
                Launch samePort = Launch.start(
                        folder,
                        Map.of(),
                        "up",
                        "--sources",
                        "none",
                        "--data",
                        "other",
                        "--port",
                        first.at("/stages/dashboard/port"))) {
            assertThat(sameFolder.exitsWith(2).err())
                    .hasLineCount(1)
                    .contains("data is in use", "pid " + first.get("pid"));
            assertThat(samePort.exitsWith(2).err()).hasLineCount(1).contains("is busy");
        }
    }

    @Test
    @Order(4)
    void statusShowsStagesAndSources() {
        assertThat(Launch.output(folder, "status"))
                .containsPattern("trades-ingest +\\d+ +ready")
                .containsPattern("binance +[a-z]+ +20\\d\\d-")
                .contains("No open holes");
    }

    @Test
    @Order(4)
    void secretsReachNoCommandLineLogOrOtherUser() throws IOException {
        String password =
                URI.create(first.get("postgres").asText()).getUserInfo().split(":", 2)[1];
        List<String> texts = new ArrayList<>(List.of(up.err()));
        ProcessHandle.of(first.get("pid").asLong())
                .orElseThrow()
                .descendants()
                .forEach(child -> child.info().commandLine().ifPresent(texts::add));
        try (Stream<Path> logs = Files.list(folder.resolve("data/logs"))) {
            logs.map(Launch::read).forEach(texts::add);
        }

        assertThat(String.join("\n", texts)).contains("EmbeddedBroker").doesNotContain(password, SECRET);
        assertThat(Files.getPosixFilePermissions(folder.resolve("data/run.json")))
                .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }

    @Test
    @Order(5)
    void idleStagesExitAndComeBackForNewRecords() {
        await().atMost(Launch.PATIENCE)
                .until(() -> now().at("/stages/enricher/pid").isNull()
                        && now().at("/stages/sink-writer/pid").isNull());

        send(Topics.TRADES, trade(2));

        awaitRows("enriched_trades WHERE symbol = 'SOLUSDT'", 2);
    }

    @Test
    @Order(6)
    void killedProcessesAreRestartedAndTheRecordingGoesOn() {
        JsonNode before = now();
        List<String> victims = Stream.of(
                        "/stages/enricher/pid",
                        "/stages/sink-writer/pid",
                        "/servers/kafka/pid",
                        "/servers/postgres/pid")
                .filter(victim -> before.at(victim).isNumber())
                .toList();

        victims.forEach(victim -> Tether.signal("KILL", before.at(victim).asLong()));

        await().atMost(Launch.PATIENCE)
                .until(() ->
                        victims.stream().noneMatch(victim -> now().at(victim).equals(before.at(victim))));
        send(Topics.TRADES, trade(3));
        awaitRows("enriched_trades WHERE symbol = 'SOLUSDT'", 3);
    }

    @Test
    @Order(7)
    void sigtermStoresWhatWasSentAndLeavesNoProcess() {
        send(Topics.TRADES, trade(4));

        up.signalGroup("TERM").exitsWith(0).leavesNoProcess();

        assertThat(Launch.export(folder, "enriched_trades", "--symbol", "SOLUSDT"))
                .extracting(row -> row.get("trade_id").asInt())
                .containsExactlyInAnyOrder(1, 2, 3, 4);
        assertThat(folder.resolve("data/run.json")).doesNotExist();
    }

    private static String trade(int id) {
        return Json.toText(Json.object()
                .put("symbol", "SOLUSDT")
                .put("price", 140.5)
                .put("quantity", "2")
                .put("timestamp", TRADE_TIME.toEpochMilli() + id)
                .put("trade_id", id));
    }

    private static void send(String topic, String value) {
        Settings broker =
                new Settings(Map.of(KafkaSettings.BOOTSTRAP, first.get("kafka").asText()));
        try (KafkaProducer<byte[], byte[]> producer = KafkaSettings.from(broker).newProducer()) {
            BrokerException.await("sending", producer.send(new ProducerRecord<>(topic, value.getBytes(UTF_8))));
        }
    }

    private static void awaitRows(String from, long count) {
        await().atMost(Launch.PATIENCE)
                .pollInterval(Duration.ofMillis(300))
                .ignoreException(IllegalStateException.class)
                .untilAsserted(() -> assertThat(
                                TestDatabase.query(first.get("postgres").asText(), "SELECT count(*) FROM " + from))
                        .as(up::err)
                        .containsExactly(Map.of("count", count)));
    }

    private static JsonNode now() {
        return Launch.json(Launch.read(folder.resolve("data/run.json")));
    }
}
