package dev.tickweave.cli.released;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The made-up market in a release's folder, and how it goes on. Stored folders hold the first part, so never change it.
 *
 * <p>Each instrument trades every five seconds from noon. Its price jumps at trade 50, which raises an alert, and again
 * at trade 100, which is told only at trade 110, when that alert's quiet time is over.
 */
final class Scenario {
    /** Enough to reach every partition, so that a changed routing hash parts an instrument from its state. */
    static final List<Market> MARKETS = List.of(
            new Market("binance", "BTCUSDT", "Bitcoin"),
            new Market("binance", "ETHUSDT", "Ethereum"),
            new Market("binance", "SOLUSDT", "Solana"),
            new Market("binance", "XRPUSDT", "XRP"),
            new Market("binance", "ADAUSDT", "Cardano"),
            new Market("coinbase", "BTC-USD", "Bitcoin"),
            new Market("coinbase", "ETH-USD", "Ethereum"));

    /** The release stored the trades up to here. */
    static final int LAST_STORED = 70;

    /** It enriched those up to here, which wait in the table topics. */
    static final int LAST_ENRICHED = 80;

    /** Those up to here wait in {@code trades_topic}. Their last window is not over. */
    static final int LAST_SENT = 90;

    /** The later replay starts here, so it repeats trades of all three kinds. */
    static final int FIRST_REPEATED = 60;

    static final int LAST = 150;

    static final Headline STORED_HEADLINE = new Headline("Bitcoin", "climbs as funds add to holdings", 12);
    static final Headline ENRICHED_HEADLINE = new Headline("Ethereum", "developers set a date", 72);
    static final Headline SENT_HEADLINE = new Headline("Solana", "halts after an outage", 84);
    static final Headline LATER_HEADLINE = new Headline("Bitcoin", "slips before the weekend", 108);
    static final List<Headline> HEADLINES = List.of(STORED_HEADLINE, ENRICHED_HEADLINE, SENT_HEADLINE, LATER_HEADLINE);

    /** The trade at whose time the macro value's revision becomes known. */
    static final int FIRST_REVISED = 120;

    static final String MACRO = macro("4.25", Instant.parse("2025-02-28T21:00:00Z"));
    static final String REVISED_MACRO = macro("4.5", time(FIRST_REVISED));
    static final String BAD_TRADE =
            "{\"symbol\":\"BTCUSDT\",\"price\":-1,\"quantity\":1,\"timestamp\":1740830400000,\"trade_id\":999}";

    static final String ORDERS = "orders";
    private static final String STREAMS = """
            streams:
              orders:
                time: placed_at
                unique: order_id
                fields:
                  order_id: {type: text, required: true}
                  shop: {type: text, required: true}
                  amount: number
                  placed_at: timestamp

            rollups:
              shop_hours:
                from: orders
                group_by: shop
                window: 1h
                lateness: 6h
                columns:
                  order_count: {count: records}
                  mean_amount: {average: amount}
            """;

    record Market(String venue, String symbol, String coin) {
        /** The later replay fills the hole in BTCUSDT, and leaves the one in ETHUSDT. */
        boolean missedAtFirst(int id) {
            return (symbol.equals("BTCUSDT") && id >= 31 && id <= 35) || missedForGood(id);
        }

        boolean missedForGood(int id) {
            return symbol.equals("ETHUSDT") && (id == 41 || id == 42);
        }

        String trade(int id) {
            return "{\"venue\":\"%s\",\"symbol\":\"%s\",\"trade_id\":%s,\"price\":%s,\"quantity\":%s,\"side\":\"%s\",\"timestamp\":%s,\"origin\":\"replay\"}"
                    .formatted(
                            venue,
                            symbol,
                            id,
                            price(id),
                            quantity(id),
                            id % 2 == 0 ? "buy" : "sell",
                            time(id).toEpochMilli());
        }

        IntStream ids() {
            return IntStream.rangeClosed(1, LAST).filter(id -> !missedForGood(id));
        }
    }

    /** Published at the time of the trade {@code atTrade}. */
    record Headline(String coin, String words, int atTrade) {
        String title() {
            return coin + " " + words;
        }

        String json() {
            return "{\"title\":\"%s\",\"description\":\"Made up.\",\"source\":\"Desk\",\"url\":\"https://example.com/%s\",\"published_at\":\"%s\"}"
                    .formatted(title(), atTrade, time(atTrade));
        }
    }

    private Scenario() {}

    static Instant time(int id) {
        return Instant.parse("2025-03-01T12:00:00Z").plusSeconds(5L * id);
    }

    static int price(int id) {
        return 10_000 + id % 7 + 500 * Math.min(id / 50, 2);
    }

    static int quantity(int id) {
        return id % 3 + 1;
    }

    /** Order {@code n} is for the amount {@code n}. */
    static String order(int n) {
        return "{\"order_id\":\"order-%s\",\"shop\":\"north\",\"amount\":%s,\"placed_at\":\"%s\"}"
                .formatted(n, n, time(n));
    }

    /** The trades that the release was sent, from one id through another. */
    static Stream<String> firstTrades(int from, int through) {
        return IntStream.rangeClosed(from, through)
                .boxed()
                .flatMap(id -> MARKETS.stream()
                        .filter(market -> !market.missedAtFirst(id))
                        .map(market -> market.trade(id)));
    }

    static Stream<String> laterTrades() {
        return MARKETS.stream()
                .flatMap(market -> market.ids()
                        .filter(id -> id >= FIRST_REPEATED || market.missedAtFirst(id))
                        .mapToObj(market::trade));
    }

    static Path writeStreams(Path folder) throws IOException {
        return Files.writeString(folder.resolve("streams.yaml"), STREAMS);
    }

    /** Writes every headline and macro value, these trades, and orders 2 to 9; returns the replay that serves them. */
    static Object[] replay(Path folder, Stream<String> trades) throws IOException {
        List<String> records = new ArrayList<>(List.of(MACRO, REVISED_MACRO));
        HEADLINES.forEach(headline -> records.add(headline.json()));
        trades.forEach(records::add);
        Path orders = Files.write(
                folder.resolve("orders.jsonl"),
                IntStream.rangeClosed(2, 9).mapToObj(Scenario::order).toList());
        return new Object[] {
            "replay",
            Files.write(folder.resolve("records.jsonl"), records),
            ORDERS + "=" + orders,
            "--streams",
            writeStreams(folder),
            "--serve",
            "--port",
            0
        };
    }

    private static String macro(String value, Instant known) {
        return "{\"indicator\":\"DGS10\",\"date\":\"2025-02-27\",\"value\":%s,\"frequency\":\"daily\",\"known_at\":\"%s\"}"
                .formatted(value, known);
    }
}
