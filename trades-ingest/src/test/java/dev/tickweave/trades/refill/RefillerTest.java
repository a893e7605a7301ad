package dev.tickweave.trades.refill;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.settings.Source;
import dev.tickweave.core.signal.Hole;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.table.SourceStatus;
import dev.tickweave.simulator.SimulatedBinance;
import dev.tickweave.simulator.SimulatedCoinbase;
import dev.tickweave.simulator.SimulatedVenue;
import dev.tickweave.simulator.Tape;
import dev.tickweave.trades.SentRecords;
import dev.tickweave.trades.SteppingClock;
import dev.tickweave.trades.Tapes;
import dev.tickweave.trades.publishing.Publisher;
import dev.tickweave.venues.TradesSettings;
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
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Against simulated venues, on a clock that runs fast enough to need no waiting. */
class RefillerTest {
    private static final int LENGTH = 3_000;

    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final SteppingClock clock = new SteppingClock(Duration.ofMillis(500));
    private final SentRecords sent = new SentRecords();
    private final SourceHealth health = new SourceHealth("venue", clock, status -> {});
    private final Map<String, Hole> holes = new HashMap<>();
    private Tape tape;
    private SimulatedVenue venue;
    private Refiller refiller;

    @AfterEach
    void closeVenue() {
        venue.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"binance", "coinbase"})
    void holeIsSentOnceOldestFirst(String name) throws InterruptedException {
        start(name, LENGTH);
        open(101, 2_450);
        refiller.step();
        open(700, 2_450);
        steps(10);

        assertThat(sent.trades()).isEqualTo(trades(101, 2_450));
        assertThat(venue.requests()).hasSize(3);
        assertThat(sent.signals()).isEmpty();
    }

    @Test
    void aggregatesCoverTheHoleWhereSingleTradesAreNotOffered() throws InterruptedException {
        start("binance", LENGTH);
        ((SimulatedBinance) venue).serveAggregatesOnly();
        open(102, 2_450);
        steps(10);

        assertThat(sent.trades().stream().flatMapToLong(trade -> LongStream.rangeClosed(trade.id(), trade.lastId())))
                .isEqualTo(LongStream.rangeClosed(100, 2_451).boxed().toList());
        assertThat(volume(sent.trades())).isEqualByComparingTo(volume(trades(100, 2_451)));
        assertThat(sent.signals()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "binance, 101, 110",
        "binance, 191, 200",
        "coinbase, 101, 110",
        "coinbase, 150, 159",
        "coinbase, 191, 200"
    })
    void idsThatTheVenueLacksAreGivenUpAndTheRestSent(String name, long first, long last) throws InterruptedException {
        start(name, LENGTH);
        venue.forget("BTC", first, last);
        open(101, 200);
        steps(50);

        assertThat(sent.trades()).hasSize(90);
        assertThat(sent.signals())
                .containsExactly(new Signal.Unfillable(
                        tape.instrument(), 101, 200, "The venue does not have 10 of these trades"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"binance", "coinbase"})
    void restThatRunsBehindTheSocketIsWaitedFor(String name) throws InterruptedException {
        start(name, 150);
        open(101, 200);
        steps(3);
        venue.skip("BTC", LENGTH);
        steps(20);

        assertThat(sent.trades()).isEqualTo(trades(101, 200));
        assertThat(sent.signals()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"binance, 503", "binance, 403", "binance, 451", "coinbase, 500", "coinbase, 404"})
    void failureThatMayPassNeverGivesUpAHole(String name, int status) throws InterruptedException {
        start(name, LENGTH);
        health.up();
        venue.refuseWith(status);
        open(100, 201);
        steps(400);
        assertThat(health.status().detail()).isEqualTo("BTC trades 100 to 201 cannot be refilled yet: HTTP " + status);

        venue.recover();
        // Past the longest wait between tries, however far into it the venue recovers.
        clock.advance(Duration.ofMinutes(5));
        steps(60);

        assertThat(volume(sent.trades())).isEqualByComparingTo(volume(trades(100, 201)));
        assertThat(sent.signals()).isEmpty();
        assertThat(health.status().state()).isEqualTo(SourceStatus.State.UP);
    }

    @Test
    void holesOfOtherInstrumentsAndHugeOnesAreLeftAlone() throws InterruptedException {
        start("binance", LENGTH);
        holes.put("other", new Hole(new Instrument("binance", "ETH"), 1, 9, 0, 0));
        holes.put("huge", new Hole(tape.instrument(), 1, Hole.LARGEST_FETCHED + 1, 0, 0));

        assertThat(refiller.step()).isFalse();
    }

    @Test
    void holeThatStaysOpenIsFetchedAgainLater() throws InterruptedException {
        start("binance", LENGTH);
        open(101, 200);
        steps(5);
        clock.advance(Duration.ofMinutes(2));
        steps(5);

        assertThat(sent.trades()).hasSize(200);
    }

    private void start(String name, long happened) {
        tape = Tapes.of(name, "BTC", LENGTH);
        venue = name.equals("binance") ? new SimulatedBinance(List.of(tape)) : new SimulatedCoinbase(List.of(tape));
        venue.skip("BTC", happened);
        Map<String, String> variables = new HashMap<>(venue.environment());
        variables.put(Source.SETTING, name);
        TradeFeed feed = TradesSettings.from(new Settings(variables)).feeds().get(0);
        refiller = new Refiller(
                feed.instruments(),
                () -> holes,
                feed.history(new RestApi(feed.hosts(), this::get, health, clock))
                        .orElseThrow(),
                new Publisher(name, sent, new SimpleMeterRegistry()),
                health,
                clock);
    }

    private void open(long first, long last) {
        long before = tape.trade(first - 1).timeMicros();
        holes.put(
                "hole",
                new Hole(
                        tape.instrument(),
                        first,
                        last,
                        before,
                        tape.trade(last + 1).timeMicros()));
    }

    private void steps(int count) throws InterruptedException {
        for (int i = 0; i < count; i++) {
            refiller.step();
        }
    }

    private List<Trade> trades(long first, long last) {
        return LongStream.rangeClosed(first, last).mapToObj(tape::trade).toList();
    }

    private static BigDecimal volume(List<Trade> trades) {
        return trades.stream().map(Trade::quantity).reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    private Http.Reply get(URI url, Map<String, String> headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(url);
        headers.forEach(request::header);
        HttpResponse<String> reply = client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
        return new Http.Reply(reply.statusCode(), Map.of(), reply.body());
    }
}
