package dev.tickweave.cli.hosted;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.LakeSettings;
import dev.tickweave.lake.RowFilter;
import dev.tickweave.lake.StoredTable;
import dev.tickweave.simulator.Tape;
import dev.tickweave.testkit.ServiceProcess;
import dev.tickweave.testkit.StubSite.Answer;
import dev.tickweave.testkit.TestDatabase;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.awaitility.core.ConditionTimeoutException;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * All six services as they are deployed, with TLS on every connection. It takes the paths on which libraries load
 * classes by name or call C, which in a native binary fail only when run. Each test leaves every played trade stored.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Tag("slow")
class HostedPipelineIT {
    private static final Instrument BITCOIN = new Instrument("binance", "BTCUSDT");
    private static final int COMMITS_PER_CHECKPOINT = 10;

    private final long startMicros = Micros.now(Clock.systemUTC());
    private final Map<String, ServiceProcess> services = new HashMap<>();
    private HostedServers servers;
    private Path folder;
    private long played;

    @BeforeAll
    void start(@TempDir Path temporary) throws Exception {
        folder = temporary;
        servers = new HostedServers(folder, Tape.of(1, 10_000, this::trade));
        servers.site.on("/graph/fredgraph.csv", request -> Answer.of(200, "observation_date,DGS10\n2024-07-03,4.36\n"));
        servers.site.on("/hook", request -> Answer.of(200, ""));
        serve("/rss", Charset.forName("Shift_JIS"), """
                <?xml version="1.0" encoding="Shift_JIS"?>
                <rss version="2.0"><channel><title>Tokyo Desk</title><item><title>Bitcoin 急騰</title>
                <link>https://example.com/1</link><pubDate>Sat, 31 Jan 2026 08:00:00 GMT</pubDate></item></channel></rss>
                """);
        serve("/atom", UTF_8, """
                <feed xmlns="http://www.w3.org/2005/Atom"><title>Daily Coin</title><entry><id>https://example.com/2</id>
                <title type="html">Caf&amp;eacute; takes &lt;b&gt;ether&lt;/b&gt;</title>
                <summary type="xhtml"><div xmlns="http://www.w3.org/1999/xhtml">At <b>last</b></div></summary>
                <updated>2026-01-31T08:00:00Z</updated></entry></feed>
                """);

        Map<String, String> scramAndGzip = new HashMap<>(servers.scramAccount());
        scramAndGzip.put("TICKWEAVE_KAFKA_COMPRESSION_TYPE", "gzip");
        launch("sink-writer", Map.of());
        launch("enricher", Map.of("TICKWEAVE_KAFKA_COMPRESSION_TYPE", "zstd"));
        launch("trades-ingest", Map.of());
        launch("news-ingest", Map.of("TICKWEAVE_KAFKA_COMPRESSION_TYPE", "snappy"));
        launch("fred-ingest", scramAndGzip);
        launch("dashboard", Map.of());
        services.values().forEach(ServiceProcess::awaitReady);
        playAndStore(10);
        eventually(() -> assertThat(column("select title from news union all select indicator from macro"))
                .hasSize(3));
    }

    @AfterEach
    void noServiceHasMetTheUnexpected() {
        services.values().forEach(service -> assertThat(service.log()).doesNotContain("\tat "));
    }

    @AfterAll
    void stop() throws Exception {
        services.values().forEach(ServiceProcess::close);
        servers.close();
    }

    @Test
    void servicesWriteEachCodec() throws IOException {
        assertThat(servers.broker.codecs(Topics.FRED, 0)).startsWith("gzip");
        assertThat(servers.broker.codecs(Topics.NEWS, 0)).startsWith("snappy");
        assertThat(servers.broker.codecs(Topics.TRADES, 0)).startsWith("lz4");
        assertThat(servers.broker.codecs(Topics.of(Tables.ENRICHED_TRADES), 0)).startsWith("zstd");
    }

    /** The hole makes trades-ingest a reader too. Its refill comes over HTTPS. */
    @ParameterizedTest
    @ValueSource(strings = {"gzip", "snappy", "lz4", "zstd"})
    void servicesReadTopicsCompressedWith(String codec) {
        servers.compressTopicsWith(codec);
        eventually(() -> {
            played += 5;
            servers.binance.skip(BITCOIN.symbol(), played);
            playAndStore(5);
            for (String topic : List.of(Topics.TRADES, Topics.HOLES, Topics.of(Tables.ENRICHED_TRADES))) {
                // A transaction's marker is never compressed.
                assertThat(servers.broker.codecs(topic, 0))
                        .filteredOn(name -> !name.equals("none"))
                        .endsWith(codec);
            }
        });
        assertThat(column("select status from gaps")).containsOnly("repaired");
    }

    @Test
    void headlinesAndMacroDataReachTheDashboard() {
        assertThat(services.get("dashboard").get("/api/news").body()).contains("Bitcoin 急騰", "Café takes ether");
        assertThat(services.get("dashboard").get("/api/macro").body()).contains("DGS10", "4.36");
    }

    @Test
    void spikeReachesTheWebhook() {
        eventually(() -> assertThat(servers.site.requests())
                .anyMatch(request -> request.path().equals("/hook")));
    }

    @Test
    void venueWhoseCertificateNamesAnotherHostIsRefused() {
        int before = servers.binance.connections();
        try (ServiceProcess misled = ServiceProcess.start(
                "trades-ingest",
                servers.identity.trustOptions(),
                servers.environment(),
                Map.of("TICKWEAVE_BINANCE_WS_URL", servers.binanceFront.url("wss", "localhost")))) {
            eventually(() -> assertThat(misled.log()).contains("No name matching localhost"));
        }
        assertThat(servers.binance.connections()).isEqualTo(before);
    }

    @Test
    void everyServiceResumesAfterAKillFromACheckpointedAndCompactedLake() {
        for (int commit = 0; commit < COMMITS_PER_CHECKPOINT; commit++) {
            playAndStore(1);
        }
        assertThat(servers.bucket.objects().resolve("lake/enriched_trades/_delta_log/_last_checkpoint"))
                .exists();
        eventually(() -> withLake(table -> assertThat(table.fileCount()).isLessThan(COMMITS_PER_CHECKPOINT)));

        services.values().forEach(ServiceProcess::kill);
        played += 20;
        servers.binance.play(BITCOIN.symbol(), played);
        services.values().forEach(ServiceProcess::restart);
        services.values().forEach(ServiceProcess::awaitReady);
        playAndStore(10);

        assertThat(services.get("news-ingest").post("/poll").statusCode()).isEqualTo(200);
        assertThat(services.get("fred-ingest").post("/poll").statusCode()).isEqualTo(200);
        headlinesAndMacroDataReachTheDashboard();
        List<Object> ids = new ArrayList<>();
        withLake(table ->
                table.read(RowFilter.ALL, row -> ids.add(row[table.declaration().indexOf("trade_id")])));
        assertThat(ids)
                .containsExactlyInAnyOrderElementsOf(
                        LongStream.rangeClosed(1, played).boxed().toList());
    }

    /** The price jumps by a tenth at the eighth trade. */
    private Trade trade(long id) {
        BigDecimal price = BigDecimal.valueOf(id < 8 ? 60_000 : 66_000);
        return new Trade(
                BITCOIN, id, id, price, BigDecimal.ONE, Side.BUY, startMicros + id * Micros.MILLI, Origin.LIVE);
    }

    private void serve(String path, Charset charset, String feed) {
        servers.site.on(path, request -> new Answer(200, () -> feed.getBytes(charset), Map.of()));
    }

    private void launch(String module, Map<String, String> own) {
        Map<String, String> shared = Map.of(
                "TICKWEAVE_PARTITIONS", "1",
                "TICKWEAVE_INSTANCE_ID", "only",
                "TICKWEAVE_STATE_DIR", folder.resolve("state").toString());
        services.put(
                module,
                ServiceProcess.start(module, servers.identity.trustOptions(), servers.environment(), shared, own));
    }

    /** Plays more trades, and waits until both stores have committed all so far. */
    private void playAndStore(int count) {
        eventually(() -> assertThat(servers.binance.subscribers()).isEqualTo(1));
        played += count;
        servers.binance.play(BITCOIN.symbol(), played);
        eventually(
                () -> assertThat(column("select count(*) from enriched_trades")).containsExactly(played));
        eventually(() -> assertThat(services.get("sink-writer").post("/flush").statusCode())
                .isEqualTo(200));
    }

    private void withLake(Consumer<StoredTable> check) {
        try (LakeReader lake = LakeReader.open(LakeSettings.from(new Settings(servers.bucket.env("lake"))))) {
            check.accept(lake.table(Tables.ENRICHED_TRADES.name()).orElseThrow());
        }
    }

    private List<Object> column(String sql) {
        return TestDatabase.query(servers.database.url(), sql).stream()
                .flatMap(row -> row.values().stream())
                .toList();
    }

    private void eventually(ThrowingRunnable assertion) {
        try {
            await().atMost(Duration.ofMinutes(1)).pollInSameThread().untilAsserted(assertion);
        } catch (ConditionTimeoutException e) {
            throw new AssertionError(
                    services.entrySet().stream()
                            .map(service -> service.getKey() + " said:\n"
                                    + service.getValue().log())
                            .collect(Collectors.joining("\n")),
                    e);
        }
    }
}
