package dev.tickweave.trades.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentKind;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.settings.Source;
import dev.tickweave.core.signal.DerivativeValues;
import dev.tickweave.core.signal.FundingSettled;
import dev.tickweave.core.signal.Hole;
import dev.tickweave.core.signal.InstrumentListed;
import dev.tickweave.core.signal.Liquidation;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.time.Micros;
import dev.tickweave.simulator.SimulatedBinance;
import dev.tickweave.simulator.SimulatedBinanceFutures;
import dev.tickweave.simulator.SimulatedBybit;
import dev.tickweave.simulator.SimulatedCoinbase;
import dev.tickweave.simulator.SimulatedKraken;
import dev.tickweave.simulator.SimulatedOkx;
import dev.tickweave.simulator.SimulatedVenue;
import dev.tickweave.simulator.Tape;
import dev.tickweave.trades.SentRecords;
import dev.tickweave.trades.SteppingClock;
import dev.tickweave.trades.Tapes;
import dev.tickweave.trades.publishing.Publisher;
import dev.tickweave.trades.refill.Refiller;
import dev.tickweave.venues.Venues;
import dev.tickweave.venues.protocol.Hosts;
import dev.tickweave.venues.protocol.Http;
import dev.tickweave.venues.protocol.RestApi;
import dev.tickweave.venues.protocol.SourceHealth;
import dev.tickweave.venues.protocol.TradeFeed;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.math.BigDecimal;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Kraken, OKX, Bybit and Binance's futures, each against its simulated venue over real sockets. */
@Tag("slow")
class LiveVenuesTest {
    private static final int LENGTH = 3_000;
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final SentRecords sent = new SentRecords();
    private final SteppingClock fast = new SteppingClock(Duration.ofSeconds(2));
    private final SourceHealth health = new SourceHealth("venue", Clock.systemUTC(), status -> {});
    private final Map<String, String> variables = new HashMap<>();
    private Tape tape;
    private String symbol;
    private SimulatedVenue venue;
    private FeedParts parts;
    private RestApi rest;
    private FeedKeeper keeper;
    private Thread thread;

    @AfterEach
    void stop() throws InterruptedException {
        if (keeper != null) {
            keeper.stop();
            thread.join();
        }
        venue.close();
    }

    @ParameterizedTest
    @CsvSource({
        "kraken, BTC/USD, NOPE/USD",
        "okx, SOL-USDT-SWAP, NOPE-USDT",
        "bybit, BTCUSDT, NOPEUSDT",
        "bybit-spot, BTCUSDT, NOPEUSDT"
    })
    void tradesComeInTheBaseAssetBesideARejectedSymbol(String name, String known, String unknown)
            throws InterruptedException {
        simulate(name, known);
        variables.put(Hosts.variable(name, "SYMBOLS"), unknown + "," + known);
        record();
        venue.play(symbol, 30);
        // OKX's trades wait for this, since only its list gives their contract's size.
        new ContractPolls(parts, parts.feed().polls(rest)).step();

        await().atMost(PATIENCE).until(() -> sent.trades().size() == 30);
        assertThat(shown(sent.trades())).isEqualTo(shown(trades(1, 30)));
        assertThat(health.status().detail()).startsWith(unknown + " is rejected");
        assertThat(venue.connections()).isOne();
    }

    @ParameterizedTest
    @CsvSource({"okx, BTC-USDT-SWAP", "bybit, BTCUSDT", "binance-futures, BTCUSDT"})
    void perpetualGivesItsValuesFundingAndLiquidations(String name, String perpetual) throws InterruptedException {
        simulate(name, perpetual);
        record();
        venue.play(symbol, 100);
        new ContractPolls(parts, parts.feed().polls(rest)).step();

        // A minute's values are passed on when the next minute's first come.
        AtomicInteger played = new AtomicInteger(100);
        await().atMost(PATIENCE).pollInterval(Duration.ofMillis(300)).until(() -> {
            venue.play(symbol, played.addAndGet(12));
            return signals(DerivativeValues.class).stream()
                    .anyMatch(values -> values.indexPrice() != null && values.fundingRate() != null);
        });

        assertThat(signals(DerivativeValues.class).stream()
                        .map(DerivativeValues::openInterest)
                        .filter(Objects::nonNull))
                .isNotEmpty()
                .allMatch(open -> open.intValue() >= 80_000 && open.intValue() < 80_500);
        Liquidation first = signals(Liquidation.class).get(0);
        assertThat(tape.trade(97).side()).isEqualTo(Side.SELL);
        assertThat(first.position()).isEqualTo(Liquidation.PositionSide.LONG);
        assertThat(first.quantity()).isEqualByComparingTo(tape.trade(97).quantity());
        assertThat(signals(FundingSettled.class))
                .map(FundingSettled::timeMicros)
                .contains(Tapes.START - 2 * Micros.HOUR);
        assertThat(signals(InstrumentListed.class))
                .singleElement()
                .matches(listed -> listed.spec().kind() == InstrumentKind.PERPETUAL);
    }

    @Test
    void bybitsDisconnectionIsAHoleInTimeAndItsKlinesAreReported() {
        simulate("bybit", "BTCUSDT");
        record();
        venue.play(symbol, 15);
        await().atMost(PATIENCE).until(() -> sent.trades().size() == 15);

        venue.dropSockets();
        venue.skip(symbol, 30);
        await().atMost(PATIENCE).until(() -> venue.connections() == 2 && venue.subscribers() == 1);
        venue.play(symbol, 31);

        await().atMost(PATIENCE).until(() -> signals(Signal.Resumed.class).size() == 2);
        assertThat(signals(Signal.Resumed.class).get(1))
                .isEqualTo(new Signal.Resumed(
                        tape.instrument(),
                        tape.trade(15).timeMicros(),
                        tape.trade(31).timeMicros()));
        assertThat(signals(Signal.Reported.class).get(0).candles().get(0).volume())
                .isEqualByComparingTo("0.066");
    }

    @Test
    void bybitsRegionBlockIsExplained() {
        simulate("bybit", "BTCUSDT");
        venue.refuseWith(403);
        start();

        await().atMost(PATIENCE)
                .untilAsserted(() -> assertThat(health.status().detail()).contains("United States"));
    }

    @Test
    void okxsNoticeOpensTheNextSocket() {
        simulate("okx", "BTC-USDT");
        record();

        ((SimulatedOkx) venue).announceShutdown();

        await().atMost(PATIENCE).until(() -> venue.connections() == 2 && venue.subscribers() == 1);
    }

    @ParameterizedTest
    @CsvSource({"kraken, BTC/USD", "okx, BTC-USDT-SWAP", "binance-futures, BTCUSDT"})
    void holeIsRefilledButForTheIdsThatTheVenueLacks(String name, String traded) throws InterruptedException {
        simulate(name, traded);
        venue.forget(symbol, 700, 709);
        if (venue instanceof SimulatedKraken kraken) {
            kraken.beBusy(2);
        }

        refill(101, 1_450, this::get);

        assertThat(shown(sent.trades()))
                .isEqualTo(shown(Stream.concat(trades(101, 699).stream(), trades(710, 1_450).stream())
                        .toList()));
        assertThat(sent.signals())
                .containsExactly(new Signal.Unfillable(
                        tape.instrument(), 101, 1_450, "The venue does not have 10 of these trades"));
    }

    @Test
    void futuresHoleOfOverTwoDaysAgoIsGivenUp() throws InterruptedException {
        simulate("binance-futures", "BTCUSDT");
        ((SimulatedBinanceFutures) venue).expireBefore(500);

        refill(101, 200, this::get);

        assertThat(signals(Signal.Unfillable.class))
                .singleElement()
                .matches(hole -> hole.reason().contains("48 hours"));
    }

    @ParameterizedTest
    @CsvSource({
        "binance, BTCUSDT, 150",
        "coinbase, BTC-USD, 150",
        "kraken, BTC/USD, 150",
        "okx, BTC-USDT, 200",
        "binance-futures, BTCUSDT, 101"
    })
    void rowThatStaysDamagedIsLeftOutAndTheRestSent(String name, String traded, long damaged)
            throws InterruptedException {
        simulate(name, traded);
        String price = Pattern.quote('"' + Decimals.toPlain(tape.trade(damaged).price())) + "0*\"";

        refill(
                101,
                200,
                (url, headers) ->
                        new Http.Reply(200, Map.of(), get(url, headers).body().replaceAll(price, "\"NaN\"")));

        assertThat(sent.trades()).hasSize(99).noneMatch(trade -> trade.id() == damaged);
        assertThat(signals(Signal.Unfillable.class))
                .singleElement()
                .matches(hole -> hole.reason().contains("damaged"));
    }

    /** A trade every five seconds, each at a price of its own. */
    private void simulate(String name, String traded) {
        Instrument instrument = new Instrument(name, traded);
        symbol = traded;
        tape = Tape.of(
                1,
                LENGTH,
                id -> new Trade(
                        instrument,
                        id,
                        id,
                        BigDecimal.valueOf(60_000_001 + 10 * id, 3),
                        BigDecimal.valueOf(id, 3),
                        id % 2 == 0 ? Side.BUY : Side.SELL,
                        Tapes.START + id * 5 * Micros.SECOND,
                        Origin.LIVE));
        venue = switch (name) {
            case "binance" -> new SimulatedBinance(List.of(tape));
            case "coinbase" -> new SimulatedCoinbase(List.of(tape));
            case "kraken" -> new SimulatedKraken(List.of(tape));
            case "okx" -> new SimulatedOkx(List.of(tape));
            case "binance-futures" -> new SimulatedBinanceFutures(List.of(tape));
            default -> new SimulatedBybit(List.of(tape));
        };
        variables.putAll(venue.environment());
        variables.put(Source.SETTING, name);
    }

    private void prepare(Http http) {
        TradeFeed feed = Venues.feeds(new Settings(variables)).get(0);
        parts = new FeedParts(
                feed,
                new Publisher(feed.name(), sent, new SimpleMeterRegistry()),
                health,
                Clock.systemUTC(),
                Micros.of(PATIENCE));
        rest = new RestApi(feed.hosts(), http, health, fast);
    }

    private void start() {
        prepare(this::get);
        keeper = new FeedKeeper(parts, url -> new JdkSocket(client, url), Optional.empty(), Runnable::run);
        thread = new Thread(new FutureTask<>(() -> {
            keeper.run();
            return true;
        }));
        thread.start();
    }

    private void record() {
        start();
        await().atMost(PATIENCE).pollInterval(Duration.ofMillis(10)).until(() -> venue.subscribers() == 1);
    }

    private void refill(long first, long last, Http http) throws InterruptedException {
        venue.skip(symbol, LENGTH);
        prepare(http);
        Hole hole = new Hole(
                tape.instrument(),
                first,
                last,
                tape.trade(first - 1).timeMicros(),
                tape.trade(last + 1).timeMicros());
        Refiller refiller = new Refiller(
                parts.feed().instruments(),
                () -> Map.of("hole", hole),
                parts.feed().history(rest).orElseThrow(),
                parts.publisher(),
                health,
                fast);
        for (int step = 0; step < 500 && sent.signals().isEmpty(); step++) {
            refiller.step();
        }
    }

    private <T extends Signal> List<T> signals(Class<T> type) {
        return sent.signals().stream().filter(type::isInstance).map(type::cast).toList();
    }

    private List<Trade> trades(long first, long last) {
        return LongStream.rangeClosed(first, last).mapToObj(tape::trade).toList();
    }

    private static List<String> shown(List<Trade> trades) {
        return trades.stream()
                .map(trade -> trade.instrument().key() + " " + trade.timeMicros() + " " + trade.side() + " "
                        + Decimals.toPlain(trade.price()) + " " + Decimals.toPlain(trade.quantity()))
                .toList();
    }

    private Http.Reply get(URI url, Map<String, String> headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(url);
        headers.forEach(request::header);
        HttpResponse<String> reply = client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
        return new Http.Reply(reply.statusCode(), Map.of(), reply.body());
    }
}
