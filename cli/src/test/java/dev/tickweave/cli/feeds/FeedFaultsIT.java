package dev.tickweave.cli.feeds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import dev.tickweave.cli.endtoend.SeededTrades;
import dev.tickweave.core.kafka.EnricherDrain;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.TopicSetup;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.table.Tables;
import dev.tickweave.simulator.SimulatedVenue;
import dev.tickweave.simulator.Tape;
import dev.tickweave.testkit.ServiceProcess;
import dev.tickweave.testkit.TestBroker;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;

/**
 * Seeded trades go through the packaged ingester and enricher while the venues fail. Each fault has a symbol of
 * its own, strikes both venues, and must end with the same trades and candles as a run with no fault.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("slow")
class FeedFaultsIT {
    private static final int LAST = Integer.MAX_VALUE;
    private static final Duration OUTAGE = Duration.ofSeconds(12);
    private static final List<String> CANDLE_COLUMNS = List.of(
            "width",
            "window_start",
            "open",
            "high",
            "low",
            "close",
            "volume",
            "quote_volume",
            "taker_buy_volume",
            "trade_count",
            "vwap",
            "first_trade_id",
            "last_trade_id");

    private final Deque<AutoCloseable> started = new ArrayDeque<>();
    private Tape recording;
    private long beforeFault;
    private long afterFault;
    private KafkaSettings kafka;
    private Market market;
    private Market outageMarket;
    private CompletableFuture<Void> outage;
    private StoredRows trades;
    private StoredRows candles;
    private StoredRows gaps;
    private Set<List<Object>> unbrokenCandles;

    @BeforeAll
    void recordAnUnbrokenRun() {
        recording = Tape.of(SeededTrades.of(new Instrument("binance", "ETHUSDT"), 6_000, Duration.ofMinutes(6)));
        beforeFault = recording.firstId() + 2_000;
        afterFault = beforeFault + 2_300;

        TestBroker broker = own(TestBroker.start());
        kafka = KafkaSettings.from(new Settings(broker.env()));
        TopicSetup.ensureBuiltIn(kafka);
        ServiceProcess enricher = own(ServiceProcess.start("enricher", broker.env()));
        market = own(new Market(
                broker,
                recording,
                "UNBROKEN",
                "DROPPED",
                "SILENT",
                "RESENT",
                "THROTTLED",
                "KILLED",
                "TWICE",
                "LACKING",
                "TAIL",
                "MERGED"));
        outageMarket = own(new Market(broker, recording, "OUTAGE"));
        trades = own(new StoredRows(kafka, Tables.ENRICHED_TRADES));
        candles = own(new StoredRows(kafka, Tables.CANDLES));
        gaps = own(new StoredRows(kafka, Tables.GAPS));
        enricher.awaitReady();

        // The outage is mostly waiting, so it runs beside the other faults.
        playUntilFault(outageMarket, "OUTAGE");
        outageMarket.onBoth(venue -> venue.refuseWith(503));
        outageMarket.onBoth(venue -> venue.play("OUTAGE", afterFault));
        outage = CompletableFuture.runAsync(
                () -> outageMarket.onBoth(SimulatedVenue::recover),
                CompletableFuture.delayedExecutor(OUTAGE.toSeconds(), TimeUnit.SECONDS));

        playToTheEnd(market, "UNBROKEN");
        awaitEveryTradeOnce("UNBROKEN");
        unbrokenCandles = candlesOf(new Instrument("binance", "UNBROKEN"));
    }

    @AfterAll
    void stop() throws Exception {
        for (AutoCloseable part : started) {
            part.close();
        }
    }

    @Test
    void unbrokenRunHasNoHoleAndWholeCandlesBetweenItsEdges() {
        assertNothingLost("UNBROKEN");

        Instrument instrument = new Instrument("binance", "UNBROKEN");
        assertThat(gaps.of(instrument)).isEmpty();
        assertThat(minuteStatuses(instrument))
                .containsExactly("partial", "complete", "complete", "complete", "complete", "complete", "partial");
    }

    @Test
    void droppedSocketLosesNothing() {
        playUntilFault(market, "DROPPED");
        market.onBoth(venue -> {
            venue.dropSockets();
            venue.skip("DROPPED", afterFault);
        });
        playToTheEnd(market, "DROPPED");

        assertRepaired("DROPPED");
    }

    @Test
    void silentSocketLosesNothing() {
        playUntilFault(market, "SILENT");
        market.onBoth(venue -> {
            venue.goSilent();
            venue.play("SILENT", afterFault);
        });
        playToTheEnd(market, "SILENT");

        assertRepaired("SILENT");
    }

    @Test
    @Order(LAST - 1)
    void outageOfSocketAndRestLosesNothing() {
        outage.join();
        playToTheEnd(outageMarket, "OUTAGE");

        assertRepaired("OUTAGE");
    }

    @Test
    void resentTradesAreNotDoubled() {
        playUntilFault(market, "RESENT");
        market.onBoth(venue -> venue.resend("RESENT", beforeFault - 1_500, beforeFault));
        playToTheEnd(market, "RESENT");

        assertNothingLost("RESENT");
    }

    @Test
    void throttledRefillWaitsAsToldAndLosesNothing() {
        playUntilFault(market, "THROTTLED");
        market.onBoth(venue -> {
            venue.skip("THROTTLED", afterFault);
            venue.throttle(2, Duration.ofSeconds(3));
        });
        playToTheEnd(market, "THROTTLED");

        assertRepaired("THROTTLED");
        market.onBoth(venue -> assertThat(venue.earlyRequests()).isZero());
        assertThat(market.ingester().log()).containsPattern("THROTTLED trades .* \\(HTTP 429\\)");
    }

    @Test
    void killedIngesterLosesNothing() {
        playUntilFault(market, "KILLED");
        market.onBoth(venue -> venue.play("KILLED", beforeFault + 1_000));
        market.ingester().kill();
        market.awaitSockets(0);
        market.onBoth(venue -> venue.play("KILLED", afterFault));
        market.ingester().restart();
        playToTheEnd(market, "KILLED");

        assertRepaired("KILLED");
    }

    @Test
    void secondIngesterDoublesNothing() {
        ServiceProcess second = market.addIngester();
        market.awaitSockets(2);
        market.onBoth(venue -> {
            venue.play("TWICE", beforeFault);
            venue.skip("TWICE", afterFault);
            venue.play("TWICE", recording.lastId());
        });

        assertRepaired("TWICE");
        second.terminate();
    }

    @Test
    void tradesLostAtTheEndAreFoundWithNoLaterTrade() {
        playUntilFault(market, "TAIL");
        market.coinbase.skip("TAIL", recording.lastId());
        market.binance.skip("TAIL", recording.lastId());

        assertRepaired("TAIL");
    }

    @Test
    void holeThatTheVenueCannotFillIsUnrecoverableAndItsCandlesStayIncomplete() {
        long lost = beforeFault + 500;
        playUntilFault(market, "LACKING");
        market.onBoth(venue -> {
            venue.forget("LACKING", lost, lost + 9);
            venue.skip("LACKING", afterFault);
        });
        playToTheEnd(market, "LACKING");

        for (Instrument instrument : Market.instruments("LACKING")) {
            eventually(() -> assertThat(gaps.latest(instrument))
                    .filteredOn(gap -> !gap.get("status").equals("repaired"))
                    .extracting(gap -> gap.get("status"), gap -> gap.get("missing"))
                    .containsExactly(tuple("unrecoverable", 10L)));
            closeWindows();
            long lostTime = recording.trade(lost).timeMicros();
            assertThat(candles.latest(instrument))
                    .filteredOn(row ->
                            (long) row.get("window_start") <= lostTime && lostTime < (long) row.get("window_end"))
                    .extracting(row -> row.get("status"))
                    .containsExactly("incomplete", "incomplete");
            assertThat(ids(instrument))
                    .isEqualTo(allIds().filter(id -> id < lost || id > lost + 9)
                            .boxed()
                            .toList());
        }
    }

    @Test
    @Order(LAST)
    void refillFromAggregatesKeepsCountsAndVolumesExact() {
        market.binance.serveAggregatesOnly();
        playUntilFault(market, "MERGED");
        market.onBoth(venue -> venue.skip("MERGED", afterFault));
        playToTheEnd(market, "MERGED");

        assertRepaired("MERGED");
        assertThat(trades.of(new Instrument("binance", "MERGED"))).anyMatch(row -> (long) row.get("trade_count") > 1);
    }

    private void playUntilFault(Market where, String symbol) {
        where.awaitSockets(1);
        where.onBoth(venue -> venue.play(symbol, beforeFault));
        for (Instrument instrument : Market.instruments(symbol)) {
            eventually(() -> assertThat(ids(instrument)).endsWith(beforeFault));
        }
    }

    private void playToTheEnd(Market where, String symbol) {
        where.awaitSockets(1);
        where.onBoth(venue -> venue.play(symbol, recording.lastId()));
    }

    private void assertRepaired(String symbol) {
        assertNothingLost(symbol);
        for (Instrument instrument : Market.instruments(symbol)) {
            assertThat(gaps.latest(instrument))
                    .extracting(gap -> gap.get("status"))
                    .containsOnly("repaired");
        }
    }

    private void assertNothingLost(String symbol) {
        awaitEveryTradeOnce(symbol);
        for (Instrument instrument : Market.instruments(symbol)) {
            assertThat(candlesOf(instrument)).as(instrument.key()).isEqualTo(unbrokenCandles);
        }
    }

    private void awaitEveryTradeOnce(String symbol) {
        List<Long> all = allIds().boxed().toList();
        for (Instrument instrument : Market.instruments(symbol)) {
            eventually(() ->
                    assertThat(ids(instrument).size()).as(instrument.key()).isGreaterThanOrEqualTo(all.size()));
        }
        closeWindows();
        Market.instruments(symbol)
                .forEach(instrument -> assertThat(ids(instrument)).isEqualTo(all));
    }

    /** Every trade id that a row stands for, sorted, with any repeats. */
    private List<Long> ids(Instrument instrument) {
        return trades.of(instrument).stream()
                .flatMapToLong(row -> LongStream.range(0, (long) row.get("trade_count"))
                        .map(offset -> (long) row.get("trade_id") + offset))
                .sorted()
                .boxed()
                .toList();
    }

    private LongStream allIds() {
        return LongStream.rangeClosed(recording.firstId(), recording.lastId());
    }

    /** A repaired candle counts as the complete one that it now equals. */
    private Set<List<Object>> candlesOf(Instrument instrument) {
        return candles.latest(instrument).stream()
                .map(row -> Stream.concat(
                                CANDLE_COLUMNS.stream().map(row::get),
                                Stream.of(row.get("status").equals("repaired") ? "complete" : row.get("status")))
                        .toList())
                .collect(Collectors.toSet());
    }

    private List<Object> minuteStatuses(Instrument instrument) {
        return candles.latest(instrument).stream()
                .filter(row -> row.get("width").equals("1m"))
                .sorted(Comparator.comparingLong(row -> (long) row.get("window_start")))
                .map(row -> row.get("status"))
                .toList();
    }

    private void closeWindows() {
        long deadline = System.nanoTime() + Duration.ofMinutes(1).toNanos();
        new EnricherDrain(kafka)
                .await(
                        List.of(Topics.TRADES),
                        true,
                        left -> assertThat(deadline - System.nanoTime())
                                .as("time left to drain the enricher")
                                .isPositive());
    }

    private <T extends AutoCloseable> T own(T part) {
        started.push(part);
        return part;
    }

    private static void eventually(ThrowingRunnable assertion) {
        await().atMost(Duration.ofMinutes(1))
                .pollInterval(Duration.ofMillis(200))
                .untilAsserted(assertion);
    }
}
