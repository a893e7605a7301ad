package dev.tickweave.cli.endtoend;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import dev.tickweave.core.json.Json;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.time.Micros;
import dev.tickweave.simulator.SimulatedBinance;
import dev.tickweave.simulator.Tape;
import dev.tickweave.testkit.StubSite;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * What a fault run records: seeded trades, once over a socket and once, under another symbol and with some bad and
 * repeated records, from an outside producer. A feed and FRED's link are polled meanwhile.
 */
final class FaultSources implements AutoCloseable {
    /** Arrives in order whatever is killed, so even its statuses, revisions and alerts must not change. */
    static final Instrument DIRECT = new Instrument("binance", "BTCUSDC");

    static final Instrument OVER_SOCKET = new Instrument("binance", "BTCUSDT");
    static final int POLLED_ARTICLES = 3;
    static final int POLLED_VALUES = 40;

    private static final Duration BETWEEN_TRADES = Duration.ofMillis(400);

    /** An article's title or a value of FEDFUNDS, and when it became known. */
    record Known(String what, long micros) {}

    private final List<Trade> trades;
    private final SimulatedBinance binance;
    private final StubSite site = new StubSite();

    /** Pollers look only so far back. These days come years after the trades, and so join none. */
    private final LocalDate polledFrom =
            LocalDate.now(ZoneOffset.UTC).minusYears(1).withDayOfYear(1);

    private KafkaProducer<byte[], byte[]> producer;
    private int played;

    FaultSources(int size) {
        trades = SeededTrades.of(OVER_SOCKET, size, BETWEEN_TRADES.multipliedBy(size));
        binance = new SimulatedBinance(List.of(Tape.of(trades)));
        site.on("/rss", request -> StubSite.Answer.of(200, feed()));
        site.on("/graph/fredgraph.csv", request -> StubSite.Answer.of(200, yields()));
    }

    int size() {
        return trades.size();
    }

    int played() {
        return played;
    }

    List<Trade> trades() {
        return trades;
    }

    List<Known> articles() {
        return IntStream.iterate(500, i -> i < size(), i -> i + 4_000)
                .mapToObj(i ->
                        new Known("Bitcoin rallies, part " + i, trades.get(i).timeMicros()))
                .toList();
    }

    List<Known> rates() {
        return List.of(
                new Known("2.4", trades.get(0).timeMicros() - Micros.DAY),
                new Known("2.41", trades.get(size() / 2).timeMicros()));
    }

    List<String> badRecords() {
        return IntStream.range(0, size())
                .filter(FaultSources::isTroubled)
                .mapToObj(FaultSources::badRecord)
                .toList();
    }

    Map<String, String> environment() {
        Map<String, String> variables = new HashMap<>(binance.environment());
        variables.putAll(Map.of(
                "TICKWEAVE_SOURCES", "binance,rss,fred",
                "TICKWEAVE_RSS_URLS", site.url("/rss"),
                "TICKWEAVE_FRED_URL", site.url(""),
                "TICKWEAVE_FRED_SERIES", "DGS10",
                "TICKWEAVE_SPIKE_THRESHOLD", "0.5,BTCUSDC=0.002",
                "TICKWEAVE_LAKE_COMMIT_INTERVAL", "1s"));
        return variables;
    }

    /** Sends the articles and macro values, and the first trade, from which holes can be counted. */
    void begin(String broker) {
        connect(broker, 0);
        playThrough(1, true);
    }

    /** As a producer does that cannot tell what the broker kept: sends its context again, and its trades from here. */
    void connect(String broker, int from) {
        disconnect();
        producer = KafkaSettings.from(new Settings(Map.of(KafkaSettings.BOOTSTRAP, broker)))
                .newProducer();
        articles()
                .forEach(article -> send(
                        Topics.NEWS,
                        Json.toText(Json.object()
                                .put("title", article.what())
                                .put("source", "Desk")
                                .put("published_at", Micros.toIso(article.micros())))));
        rates().forEach(rate -> send(
                Topics.FRED,
                Json.toText(Json.object()
                        .put("indicator", "FEDFUNDS")
                        .put("date", "2019-02-01")
                        .put("frequency", "monthly")
                        .put("value", rate.what())
                        .put("known_at", Micros.toIso(rate.micros())))));
        producer.flush();
        IntStream.range(from, played).forEach(this::sendTrade);
    }

    void disconnect() {
        if (producer != null) {
            producer.close(Duration.ZERO);
        }
    }

    /** With {@code awaitSocket}, trades-ingest must be there to hear these, as it must be for the first and last. */
    void playThrough(int count, boolean awaitSocket) {
        if (awaitSocket) {
            await().atMost(Launch.PATIENCE).until(() -> binance.subscribers() > 0);
        }
        binance.play(OVER_SOCKET.symbol(), trades.get(count - 1).id());
        for (; played < count; played++) {
            sendTrade(played);
        }
    }

    @Override
    public void close() {
        disconnect();
        binance.close();
        site.close();
    }

    private void sendTrade(int index) {
        Trade trade = trades.get(index);
        String record = Json.toText(Json.object()
                .put("symbol", DIRECT.symbol())
                .put("trade_id", trade.id())
                .put("price", trade.price())
                .put("quantity", trade.quantity())
                .put("side", String.valueOf(trade.side()).toLowerCase(Locale.ROOT))
                .put("timestamp", trade.timeMicros() / Micros.MILLI)
                .put("origin", "replay"));
        send(Topics.TRADES, record);
        if (isTroubled(index)) {
            send(Topics.TRADES, record);
            send(Topics.TRADES, badRecord(index));
        }
    }

    private void send(String topic, String value) {
        var unused = producer.send(new ProducerRecord<>(topic, DIRECT.key().getBytes(UTF_8), value.getBytes(UTF_8)));
    }

    private static boolean isTroubled(int index) {
        return index % 1_000 == 999;
    }

    private static String badRecord(int index) {
        return "not a trade " + index;
    }

    private String feed() {
        String published = DateTimeFormatter.RFC_1123_DATE_TIME.format(polledFrom.atStartOfDay(ZoneOffset.UTC));
        return Stream.of("Solana halts after an outage", "Cardano names a new chief", "Dogecoin fees fall sharply")
                .map(title -> "<item><title>%s</title><link>https://example.com/%s</link><pubDate>%s</pubDate></item>"
                        .formatted(title, title.replace(' ', '-'), published))
                .collect(Collectors.joining(
                        "", "<rss version=\"2.0\"><channel><title>Wire</title>", "</channel></rss>"));
    }

    private String yields() {
        return Stream.iterate(polledFrom, day -> day.plusDays(1))
                .filter(day -> day.getDayOfWeek().compareTo(DayOfWeek.FRIDAY) <= 0)
                .limit(POLLED_VALUES)
                .map(day -> day + ",4." + day.getDayOfMonth())
                .collect(Collectors.joining("\n", "observation_date,DGS10\n", "\n"));
    }
}
