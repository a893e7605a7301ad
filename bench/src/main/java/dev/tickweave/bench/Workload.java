package dev.tickweave.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.TickJson;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.news.Article;
import dev.tickweave.core.news.ArticleJson;
import dev.tickweave.core.time.Micros;
import dev.tickweave.simulator.Burst;
import dev.tickweave.venues.binance.BinanceFrames;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.zip.GZIPInputStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** The trades and articles that every contender gets: a short recording, repeated end to end under new ids. */
final class Workload {
    static final List<String> ASSETS = List.of("BTC", "ETH", "SOL", "XRP");

    private static final long START = Micros.startOf(LocalDate.of(2024, 8, 9));
    private static final long ARTICLE_EVERY = 30 * Micros.MINUTE;
    private static final int RECORDED_SYMBOLS = 2;

    private final long size;
    private final List<Instrument> instruments;
    private final String source;
    /** Both symbols' trades in time order. */
    private final List<Trade> tile;

    private Workload(long size, int instrumentCount, String source, List<Trade> tile) {
        this.size = size;
        this.source = source;
        this.tile = tile;
        this.instruments = IntStream.range(0, instrumentCount)
                .mapToObj(i -> new Instrument("binance", (i < ASSETS.size() ? ASSETS.get(i) : "COIN" + i) + "USDT"))
                .toList();
    }

    static Workload of(long size, int instruments) throws IOException {
        String samples = System.getenv("TICKWEAVE_SAMPLES");
        Path folder = (samples == null ? Scratch.checkout().resolve("../shared/data") : Path.of(samples))
                .resolve("binance_ws");
        boolean recorded = Files.isDirectory(folder);
        List<Trade> tile = recorded ? capture(folder) : simulated();
        tile.sort(Comparator.comparingLong(Trade::timeMicros));
        return new Workload(size, instruments, recorded ? "Binance capture of 2024-08-08, tiled" : "simulator", tile);
    }

    long size() {
        return size;
    }

    String source() {
        return source;
    }

    List<Instrument> instruments() {
        return instruments;
    }

    /** Gives every trade in time order, and returns the time of the last. */
    long forEachTrade(Consumer<Trade> action) {
        long first = tile.get(0).timeMicros();
        long length = tile.get(tile.size() - 1).timeMicros() - first + Micros.SECOND;
        long[] ids = new long[instruments.size()];
        long given = 0;
        for (long shift = START - first; ; shift += length) {
            for (Trade model : tile) {
                int recorded = model.instrument().asset().equals("BTC") ? 0 : 1;
                for (int i = recorded; i < instruments.size(); i += RECORDED_SYMBOLS) {
                    action.accept(
                            copy(model, instruments.get(i), 3_000_000_000L + ids[i]++, model.timeMicros() + shift));
                    if (++given == size) {
                        return model.timeMicros() + shift;
                    }
                }
            }
        }
    }

    /** The trade at this place of a steady live flow, whose ids start anew. */
    Trade live(long index, long timeMicros) {
        Instrument instrument = instruments.get((int) (index % instruments.size()));
        // One symbol's prices for all, since a mix would be one long price spike.
        Trade model = tile.get((int) (index % tile.size()));
        Trade priced = new Trade(
                instrument, 0, 0, tile.get(0).price(), model.quantity(), model.side(), timeMicros, Origin.LIVE);
        return copy(priced, instrument, 4_000_000_000L + index / instruments.size(), timeMicros);
    }

    /** Fills the topics, and returns the time of the last trade. */
    long sendTo(KafkaSettings kafka) {
        try (KafkaProducer<byte[], byte[]> producer = kafka.newProducer()) {
            long end = forEachTrade(trade -> send(producer, trade));
            for (int i = 0; i < instruments.size(); i++) {
                String asset = instruments.get(i).asset();
                // Staggered, so that a third of the trades have an article near them however short the recording is.
                long time = START - ARTICLE_EVERY / 2 + ARTICLE_EVERY * i / instruments.size();
                for (; time < end + ARTICLE_EVERY / 2; time += ARTICLE_EVERY) {
                    String title =
                            asset + " moves as traders weigh the latest word from regulators, " + Micros.toIso(time);
                    Article article = Article.sighted(title, null, "Bench", null, time, time)
                            .withMeaning(0.25, List.of(asset));
                    var unused = producer.send(new ProducerRecord<>(Topics.NEWS, ArticleJson.toBytes(article)));
                }
            }
            return end;
        }
    }

    /** Each instrument gets a partition of its own where it can, which spreads any contender's work evenly. */
    void send(KafkaProducer<byte[], byte[]> producer, Trade trade) {
        Integer partition = instruments.size() == ASSETS.size() ? instruments.indexOf(trade.instrument()) : null;
        byte[] key = trade.instrument().key().getBytes(UTF_8);
        var unused = producer.send(new ProducerRecord<>(Topics.TRADES, partition, key, json(trade)));
    }

    /** As trades-ingest writes it. */
    static byte[] json(Trade trade) {
        return new TickJson(trade, trade.timeMicros() + 40 * Micros.MILLI).toBytes();
    }

    private static Trade copy(Trade model, Instrument instrument, long id, long timeMicros) {
        return new Trade(instrument, id, id, model.price(), model.quantity(), model.side(), timeMicros, Origin.LIVE);
    }

    private static List<Trade> capture(Path folder) throws IOException {
        List<Trade> trades = new ArrayList<>();
        for (String name : List.of("btcusdt_20240808", "btcusdt_20240809", "ethusdt_20240808", "ethusdt_20240809")) {
            try (BufferedReader lines = new BufferedReader(new InputStreamReader(
                    new GZIPInputStream(Files.newInputStream(folder.resolve(name + ".gz"))), UTF_8))) {
                lines.lines()
                        .filter(line -> line.contains("@trade"))
                        .forEach(line -> BinanceFrames.parse(line.substring(line.indexOf(' ') + 1), Origin.LIVE)
                                .ifPresent(trades::add));
            }
        }
        return trades;
    }

    private static List<Trade> simulated() {
        return new Burst(List.of("BTCUSDT", "ETHUSDT"), 50, Duration.ofMinutes(10), START)
                .tapes().stream()
                        .flatMap(tape -> LongStream.rangeClosed(tape.firstId(), tape.lastId())
                                .mapToObj(tape::trade))
                        .collect(Collectors.toCollection(ArrayList::new));
    }
}
