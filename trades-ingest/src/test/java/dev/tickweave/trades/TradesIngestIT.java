package dev.tickweave.trades;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import dev.tickweave.core.json.Json;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Quote;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Tick;
import dev.tickweave.core.market.TickJson;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.signal.SignalJson;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.core.table.Tables;
import dev.tickweave.simulator.SimulatedBinance;
import dev.tickweave.simulator.SimulatedCoinbase;
import dev.tickweave.simulator.SimulatedVenue;
import dev.tickweave.simulator.SimulatedYahoo;
import dev.tickweave.testkit.ServiceProcess;
import dev.tickweave.testkit.TestBroker;
import dev.tickweave.trades.transport.HolesTopic;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;

/** The packaged service between a real broker and three simulated venues, the main Binance host barring our region. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class TradesIngestIT {
    private static final int LAST = Integer.MAX_VALUE;
    private static final int MORE_THAN_THE_OUTBOX_HOLDS = 8_000;

    private final SimulatedBinance barred = new SimulatedBinance(List.of());
    private final SimulatedBinance binance = new SimulatedBinance(List.of(
            Tapes.of("binance", "BTCUSDT", 100),
            Tapes.of("binance", "ETHUSDT", 100),
            Tapes.of("binance", "SOLUSDT", MORE_THAN_THE_OUTBOX_HOLDS)));
    private final SimulatedCoinbase coinbase = new SimulatedCoinbase(List.of(Tapes.of("coinbase", "BTC-USD", 100)));
    private final SimulatedYahoo yahoo = new SimulatedYahoo(List.of(Tapes.of("yahoo", "BTC-USD", 100)));
    private TestBroker broker;
    private KafkaSettings kafka;
    private ServiceProcess service;
    private TopicReader<Tick> ticks;

    @BeforeAll
    void start() {
        barred.refuseWith(451);
        broker = TestBroker.start();
        kafka = KafkaSettings.from(new Settings(broker.env()));
        service = ServiceProcess.start(
                        "trades-ingest",
                        broker.env(),
                        barred.environment(),
                        coinbase.environment(),
                        yahoo.environment(),
                        Map.of(
                                "TICKWEAVE_SOURCES", "binance,coinbase,yahoo",
                                "TICKWEAVE_SILENCE_LIMIT", "6s",
                                "TICKWEAVE_BINANCE_FALLBACK_WS_URL", binance.socketUrl(),
                                "TICKWEAVE_BINANCE_FALLBACK_REST_URL", binance.restUrl(),
                                "TICKWEAVE_BINANCE_SYMBOLS", "NOPEUSDT,btcusdt,ETHUSDT,SOLUSDT",
                                "TICKWEAVE_COINBASE_SYMBOLS", "NOPE-USD,BTC-USD"))
                .awaitReady();
        ticks = new TopicReader<>(
                kafka, Topics.TRADES, value -> TickJson.read(value).tick());
    }

    @BeforeEach
    void awaitSockets() {
        eventually(() -> assertThat(List.of(binance, coinbase, yahoo)).allMatch(venue -> venue.subscribers() == 1));
    }

    @AfterAll
    void stop() {
        ticks.close();
        service.close();
        Stream.of(barred, binance, coinbase, yahoo).forEach(SimulatedVenue::close);
        broker.close();
    }

    @Test
    void everyVenueReachesTheTopic() {
        binance.play("BTCUSDT", 4);
        coinbase.play("BTC-USD", 4);
        yahoo.play("BTC-USD", 1);

        BigDecimal price = new BigDecimal("60000.26000000");
        BigDecimal quantity = new BigDecimal("0.00000004");
        Function<Instrument, Tick> fourth =
                each -> new Trade(each, 4, 4, price, quantity, Side.SELL, Tapes.START + 10_007, Origin.LIVE);
        eventually(() -> assertThat(ticks.all())
                .contains(
                        fourth.apply(new Instrument("binance", "BTCUSDT")),
                        fourth.apply(new Instrument("coinbase", "BTC-USD")),
                        new Quote(
                                new Instrument("yahoo", "BTC-USD"),
                                new BigDecimal("60000.25"),
                                Tapes.START,
                                Origin.LIVE)));
        assertThat(service.metric("tickweave_ingested_ticks_total", "venue=\"yahoo\""))
                .isEqualTo(1);
    }

    @Test
    void healthNamesTheFallbackAndEachRejectedSymbolAndStaysReady() {
        eventually(() -> assertThat(service.get("/q/health/ready").body())
                .contains("\"status\": \"UP\"")
                .contains("Binance refuses this region (HTTP 451). Using 127.0.0.1 instead")
                .contains("NOPEUSDT is rejected")
                .contains("NOPE-USD is rejected")
                .contains("\"yahoo\": \"up since "));
    }

    @Test
    void pingIsEchoed() {
        binance.ping("a payload");

        eventually(() -> assertThat(binance.hasPong("a payload")).isTrue());
    }

    @Test
    void shutdownNoticeOpensAnotherSocket() {
        int before = binance.connections();
        binance.announceShutdown();

        eventually(() -> assertThat(binance.connections()).isGreaterThan(before));
        eventually(() -> assertThat(service.log()).contains("the server is about to restart"));
    }

    @Test
    void unreadableFramesBecomeDeadLetters() {
        coinbase.broadcast("{\"type\":\"match\",\"product_id\":\"BTC-USD\"");
        coinbase.broadcast("{\"type\":\"" + "x".repeat(Json.MAX_RECORD_BYTES) + "\"}");

        try (TopicReader<RowBatch> letters =
                new TopicReader<>(kafka, Topics.of(Tables.DEAD_LETTERS), RowBatch::decode)) {
            eventually(() -> assertThat(letters.all())
                    .extracting(row -> row.get(0, "topic"), row -> row.get(0, "code"))
                    .startsWith(tuple("coinbase", "not_json"), tuple("coinbase", "too_large")));
        }
    }

    @Test
    void streamThatStallsWhilePongsGoOnIsFoundOutAndReplaced() {
        Instrument ether = new Instrument("binance", "ETHUSDT");
        binance.play("ETHUSDT", 30);
        eventually(() -> assertThat(ticks.all())
                .filteredOn(tick -> tick.instrument().equals(ether))
                .hasSize(30));
        int before = binance.connections();
        binance.stall();
        binance.play("ETHUSDT", 60);

        try (TopicReader<Signal> signals = new TopicReader<>(kafka, Topics.SIGNALS, SignalJson::read)) {
            eventually(() ->
                    assertThat(signals.all()).contains(new Signal.Missed(ether, 31, 60, Tapes.START + 19 * 10_007)));
        }
        eventually(() -> assertThat(binance.connections()).isGreaterThan(before));
    }

    @Test
    @Order(LAST - 1)
    void tradesWaitForABrokerThatIsDown() {
        broker.stop();
        binance.play("SOLUSDT", MORE_THAN_THE_OUTBOX_HOLDS);
        eventually(() -> assertThat(service.metric("tickweave_outbox_bytes")).isBetween(8e6, 8.5e6));
        broker.restart();

        eventually(() -> assertThat(ticks.all().stream()
                        .filter(tick -> tick.instrument().symbol().equals("SOLUSDT"))
                        .map(tick -> ((Trade) tick).id()))
                .isEqualTo(LongStream.rangeClosed(1, MORE_THAN_THE_OUTBOX_HOLDS)
                        .boxed()
                        .toList()));
    }

    @Test
    void theReaderOfHolesClosesOnAnInterruptedThread() {
        HolesTopic holes = new HolesTopic(kafka);
        // Long enough for a fetch session, whose closing is what an interrupt disturbs.
        await().pollInSameThread().during(Duration.ofSeconds(2)).until(holes::current, Map::isEmpty);

        Thread.currentThread().interrupt();
        Throwable failure = catchThrowable(holes::close);

        assertThat(Thread.interrupted()).as("the interrupt is kept").isTrue();
        assertThat(failure).isNull();
    }

    @Test
    @Order(LAST)
    void stoppingSaysSoForEachSource() {
        service.terminate();

        try (TopicReader<RowBatch> sources = new TopicReader<>(kafka, Topics.of(Tables.SOURCES), RowBatch::decode)) {
            eventually(() -> assertThat(sources.all())
                    .extracting(row -> row.get(0, "source"), row -> row.get(0, "state"))
                    .endsWith(tuple("binance", "stopped"), tuple("coinbase", "stopped"), tuple("yahoo", "stopped")));
        }
        assertThat(service.log()).doesNotContain("\tat ", "no longer assigned");
    }

    private static void eventually(ThrowingRunnable assertion) {
        await().atMost(Duration.ofSeconds(60)).pollInSameThread().untilAsserted(assertion);
    }
}
