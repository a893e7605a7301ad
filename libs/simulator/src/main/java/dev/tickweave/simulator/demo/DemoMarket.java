package dev.tickweave.simulator.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.macro.MacroJson;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.TickJson;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.news.Article;
import dev.tickweave.core.news.ArticleJson;
import dev.tickweave.core.settings.Source;
import dev.tickweave.core.signal.SignalJson;
import dev.tickweave.core.time.Micros;
import dev.tickweave.simulator.LoopbackServer;
import dev.tickweave.simulator.SimulatedBinance;
import dev.tickweave.simulator.SimulatedBinanceFutures;
import dev.tickweave.simulator.SimulatedCoinbase;
import dev.tickweave.simulator.SimulatedVenue;
import dev.tickweave.simulator.Tape;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * A made-up market on loopback: two spot exchanges, a perpetual, a news feed and FRED.
 *
 * <p>Start it, {@link #sendHistory}, start the stages with its {@link #environment}, then {@link #beginShow}. Trades
 * are a function of time, so a later run from the same folder continues the same ids and prices.
 */
public final class DemoMarket implements AutoCloseable {
    private static final long SEED = 0x71C4_3EA7EL;
    private static final long HISTORY = 3 * Micros.HOUR;
    private static final long POLLER_DELAY = 5 * Micros.SECOND;
    private static final Duration STEP = Duration.ofMillis(50);
    private static final Duration OUTAGE_AT = Duration.ofSeconds(25);
    private static final Duration OUTAGE_LENGTH = Duration.ofSeconds(4);

    private final Clock clock;
    private final Showings showings;
    private final long startMicros;
    private final long historyFromMicros;
    private final Newsroom newsroom;
    private final DemoEconomy economy;
    private final List<Tape> tapes = new ArrayList<>();
    private final SimulatedBinance binance;
    private final SimulatedCoinbase coinbase;
    private final SimulatedBinanceFutures futures;
    private final LoopbackServer site;

    private DemoMarket(Path folder, Clock clock) {
        Noise noise = new Noise(SEED);
        this.clock = clock;
        this.showings = Showings.in(folder);
        this.startMicros = Micros.now(clock);
        this.newsroom = new Newsroom(noise.fork("news"));
        this.economy = new DemoEconomy(noise.fork("economy"));
        List<Long> earlier = showings.read();
        earlier.forEach(newsroom::stage);
        this.historyFromMicros = earlier.stream().reduce(startMicros - HISTORY, Math::max);

        BiFunction<Instrument, Integer, Tape> tape =
                (instrument, gapMillis) -> new DemoTape(instrument, Duration.ofMillis(gapMillis), newsroom, noise);
        List<Tape> binanceTapes = List.of(
                tape.apply(new Instrument("binance", "BTCUSDT"), 800),
                tape.apply(new Instrument("binance", "ETHUSDT"), 1_200),
                tape.apply(new Instrument("binance", "SOLUSDT"), 2_000));
        List<Tape> coinbaseTapes = List.of(
                tape.apply(new Instrument("coinbase", "BTC-USD"), 1_600),
                tape.apply(new Instrument("coinbase", "ETH-USD"), 2_200));
        List<Tape> futuresTapes = List.of(tape.apply(new Instrument("binance-futures", "BTCUSDC"), 1_500));
        this.futures = new SimulatedBinanceFutures(futuresTapes);
        this.site = new LoopbackServer(new DemoSite(newsroom, economy, clock));
        this.binance = new SimulatedBinance(binanceTapes);
        this.coinbase = new SimulatedCoinbase(coinbaseTapes);
        open(binance, binanceTapes);
        open(coinbase, coinbaseTapes);
        open(futures, futuresTapes);
    }

    public static DemoMarket start(Path folder, Clock clock) {
        return new DemoMarket(folder, clock);
    }

    /** The variables that point every ingester here, and keep the user's own keys and sources out of the demo. */
    public Map<String, String> environment() {
        Map<String, String> variables = new HashMap<>(Map.of(
                Source.SETTING,
                "binance,binance-futures,coinbase,rss,fred",
                "TICKWEAVE_SIMULATED",
                "true",
                "TICKWEAVE_RSS_URLS",
                site.url("http") + DemoSite.FEED,
                "TICKWEAVE_RSS_INTERVAL",
                "5s",
                "TICKWEAVE_FRED_URL",
                site.url("http"),
                "TICKWEAVE_FRED_SERIES",
                String.join(",", economy.indicators()),
                "NEWS_API_KEY",
                "",
                "FRED_API_KEY",
                "",
                "TICKWEAVE_BINANCE_FALLBACK_WS_URL",
                "",
                "TICKWEAVE_BINANCE_FALLBACK_REST_URL",
                ""));
        variables.putAll(binance.environment());
        variables.putAll(coinbase.environment());
        variables.putAll(futures.environment());
        variables.put("TICKWEAVE_BINANCE_FUTURES_FALLBACK_WS_URL", "");
        variables.put("TICKWEAVE_BINANCE_FUTURES_FALLBACK_REST_URL", "");
        return Map.copyOf(variables);
    }

    /**
     * Sends the last three hours straight to Kafka, or less if the demo was shown since. Articles and macro values are
     * stored before the first trade is sent.
     *
     * @return how many trades were sent
     */
    public long sendHistory(KafkaSettings kafka) {
        try (KafkaProducer<byte[], byte[]> producer = kafka.newProducer()) {
            send(producer, Stream.concat(articles(), macroValues()));
            send(
                    producer,
                    futures.past(historyFromMicros, startMicros)
                            .map(signal ->
                                    record(Topics.SIGNALS, signal.instrument().key(), SignalJson.toBytes(signal))));
            return send(producer, history().map(DemoMarket::tradeRecord));
        }
    }

    /** Bitcoin's five-minute candles for some days before the first trades that the demo ever sent. */
    public List<ReportedCandle> earlierCandles(int days) {
        // A showing begins a moment after its run, and no candle may overlap a window that trades have proved whole.
        long lastMicros = showings.read().stream()
                .filter(showing -> showing < startMicros)
                .map(showing -> showing - HISTORY - 5 * Micros.MINUTE)
                .reduce(historyFromMicros, Math::min);
        return SampledCandles.of(tapes.get(0), lastMicros, days);
    }

    /** Breaks a headline now, spikes bitcoin 15 seconds in, and takes Binance down for a moment 25 seconds in. */
    public void beginShow() {
        long now = Micros.now(clock);
        showings.add(now);
        newsroom.stage(now);
        site.after(OUTAGE_AT, () -> binance.refuseWith(503));
        site.after(OUTAGE_AT.plus(OUTAGE_LENGTH), binance::recover);
    }

    @Override
    public void close() {
        site.close();
        binance.close();
        coinbase.close();
        futures.close();
    }

    /** The trades before the sockets take over, in time order. */
    Stream<Trade> history() {
        return tapes.stream()
                .flatMap(
                        tape -> LongStream.rangeClosed(tape.lastIdAt(historyFromMicros) + 1, tape.lastIdAt(startMicros))
                                .mapToObj(tape::trade))
                .map(futures::asRecorded)
                .sorted(Comparator.comparingLong(Trade::timeMicros));
    }

    private void open(SimulatedVenue venue, List<Tape> venueTapes) {
        tapes.addAll(venueTapes);
        venueTapes.forEach(tape -> venue.skip(tape.instrument().symbol(), tape.lastIdAt(startMicros)));
        // The first subscriber gets all that happened while it started, so the only hole is the staged one.
        AtomicBoolean heard = new AtomicBoolean();
        site.every(STEP, () -> {
            if (heard.get() || venue.subscribers() > 0) {
                heard.set(true);
                venue.playUntil(Micros.now(clock));
            }
        });
    }

    private Stream<ProducerRecord<byte[], byte[]>> articles() {
        return newsroom.between(historyFromMicros - Micros.HOUR, startMicros).stream()
                .map(story -> Article.sighted(
                        story.title(),
                        DemoHeadline.DESCRIPTION,
                        DemoHeadline.OUTLET,
                        story.link(),
                        story.publishedMicros(),
                        story.publishedMicros() + POLLER_DELAY))
                .map(article -> record(Topics.NEWS, article.id(), ArticleJson.toBytes(article)));
    }

    private Stream<ProducerRecord<byte[], byte[]>> macroValues() {
        return economy.indicators().stream()
                .flatMap(indicator -> economy.known(indicator, startMicros).stream())
                .map(value -> record(Topics.FRED, value.indicator(), MacroJson.toBytes(value)));
    }

    private static ProducerRecord<byte[], byte[]> tradeRecord(Trade trade) {
        return record(Topics.TRADES, trade.instrument().key(), new TickJson(trade, null).toBytes());
    }

    private static ProducerRecord<byte[], byte[]> record(String topic, String key, byte[] value) {
        return new ProducerRecord<>(topic, key.getBytes(UTF_8), value);
    }

    private static long send(KafkaProducer<byte[], byte[]> producer, Stream<ProducerRecord<byte[], byte[]>> records) {
        List<Future<?>> sent = new ArrayList<>();
        records.forEach(record -> sent.add(producer.send(record)));
        sent.forEach(send -> BrokerException.await("sending the demo's history", send));
        return sent.size();
    }
}
