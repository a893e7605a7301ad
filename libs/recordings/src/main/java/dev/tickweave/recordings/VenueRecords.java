package dev.tickweave.recordings;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.json.Labels;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.venues.binance.BinanceFrames;
import dev.tickweave.venues.coinbase.CoinbaseFrames;
import dev.tickweave.venues.yahoo.YahooFrames;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A venue's socket frames and REST rows, and ccxt's trades, read by the parsers that the live feeds use. */
final class VenueRecords {
    static final String OTHER_FRAMES = "frames with no trade";

    /** A ticker follows its match within a few frames. */
    private static final int REMEMBERED_TRADES = 20_000;

    private static final Set<String> COINBASE_CONTROL = Set.of("subscriptions", "subscribe", "error", "status");

    private record TradeKey(Instrument instrument, long id) {}

    private final RecordCollector collector;
    private final Map<TradeKey, Boolean> cameAsTicker = new LinkedHashMap<>();

    VenueRecords(RecordCollector collector) {
        this.collector = collector;
    }

    /** Takes the value if it is a venue's, and says whether it was. */
    boolean take(JsonNode json) {
        if (json.path("frame").isTextual()) {
            takeYahoo(json.path("frame").asText());
        } else if (json.has("amount") && json.has("price") && json.has("timestamp") && !json.has("quantity")) {
            takeCcxt(json);
        } else if (json.has("symbol") && json.has("timestamp")) {
            return false;
        } else if (json.has("stream")
                || json.has("e")
                || json.has("lastUpdateId")
                || (json.has("s") && json.size() > 4)) {
            takeBinanceFrame(json);
        } else if (json.path("type").asText().equals("pricing")) {
            takeYahoo(json.toString());
        } else if (json.has("type")
                && (json.has("product_id")
                        || COINBASE_CONTROL.contains(json.path("type").asText()))) {
            takeCoinbaseFrame(json);
        } else if (isBinanceRow(json)) {
            collector.format("Binance REST trades");
            takeBinanceRow(
                    json,
                    BinanceFrames.instrument(
                            json.has("symbol") ? json.path("symbol").asText() : collector.symbol()));
        } else if (isCoinbaseRow(json)) {
            collector.format("Coinbase REST trades");
            takeCoinbaseRow(json, CoinbaseFrames.instrument(product(collector.symbol())));
        } else {
            return false;
        }
        return true;
    }

    void takeYahoo(String frame) {
        collector.format("Yahoo frames");
        YahooFrames.parse(frame, Origin.REPLAY).ifPresentOrElse(collector::tick, () -> collector.skip(OTHER_FRAMES));
    }

    private void takeBinanceFrame(JsonNode frame) {
        collector.format("Binance frames");
        JsonNode event = frame.has("stream") ? frame.path("data") : frame;
        offer(
                        event,
                        () -> BinanceFrames.instrument(event.path("s").asText()),
                        OTHER_FRAMES,
                        () -> BinanceFrames.parse(frame, Origin.REPLAY))
                .ifPresent(collector::tick);
    }

    private void takeBinanceRow(JsonNode row, Instrument instrument) {
        offer(
                        row,
                        () -> instrument,
                        RecordCollector.VOIDED,
                        () -> BinanceFrames.parseRow(row, instrument, Origin.REPLAY))
                .ifPresent(collector::tick);
    }

    private void takeCoinbaseRow(JsonNode row, Instrument instrument) {
        offer(
                        row,
                        () -> instrument,
                        OTHER_FRAMES,
                        () -> Optional.of(CoinbaseFrames.parseRow(row, instrument, Origin.REPLAY)))
                .ifPresent(collector::tick);
    }

    private void takeCoinbaseFrame(JsonNode frame) {
        collector.format("Coinbase frames");
        boolean ticker = frame.path("type").asText().equals("ticker");
        Supplier<Instrument> product =
                () -> CoinbaseFrames.instrument(frame.path("product_id").asText());
        offer(frame, product, OTHER_FRAMES, () -> CoinbaseFrames.parse(frame, Origin.REPLAY))
                .ifPresent(trade -> {
                    Boolean earlier = cameAsTicker.putIfAbsent(new TradeKey(trade.instrument(), trade.id()), ticker);
                    if (earlier != null && (earlier || ticker)) {
                        collector.skip("trades repeated as ticker and match");
                    } else {
                        collector.tick(trade);
                    }
                    if (cameAsTicker.size() > REMEMBERED_TRADES) {
                        cameAsTicker.remove(cameAsTicker.keySet().iterator().next());
                    }
                });
    }

    /** ccxt's own id is that of an aggregate on Binance, so the venue's record under {@code info} comes first. */
    private void takeCcxt(JsonNode json) {
        collector.format("ccxt trades");
        Fields trade = new Fields(json);
        String symbol = trade.has("symbol") ? trade.text("symbol") : collector.symbol();
        JsonNode info = json.path("info");
        if (isCoinbaseRow(info)) {
            takeCoinbaseRow(info, CoinbaseFrames.instrument(product(symbol)));
            return;
        }
        Instrument instrument = BinanceFrames.instrument(symbol.replace("/", ""));
        if (isBinanceRow(info)) {
            takeBinanceRow(info, instrument);
            return;
        }
        if (info.has("e")) {
            takeBinanceFrame(info);
            return;
        }
        if (!info.isEmpty()) {
            throw Refusal.BAD_VALUE.because("info shows that this ccxt trade is from neither Binance nor Coinbase;"
                    + " write such trades as trades_topic records with their venue");
        }
        offer(json, () -> instrument, OTHER_FRAMES, () -> Optional.of(plainCcxt(trade, instrument)))
                .ifPresent(collector::tick);
    }

    private static Trade plainCcxt(Fields trade, Instrument instrument) {
        long id = trade.whole(trade.has("trade_id") ? "trade_id" : "id");
        Side side = trade.has("side") ? Labels.parse("side", trade.text("side"), Side.values()) : null;
        return new Trade(
                instrument,
                id,
                id,
                trade.decimal("price"),
                trade.decimal("amount"),
                side,
                trade.timeMicros("timestamp"),
                Origin.REPLAY);
    }

    /** The parser's trade. With none it counts a {@code skipped}, and for one that breaks a rule it sends a dead letter. */
    private Optional<Trade> offer(
            JsonNode event, Supplier<Instrument> instrument, String skipped, Supplier<Optional<Trade>> parser) {
        try {
            Optional<Trade> trade = parser.get();
            if (trade.isEmpty()) {
                collector.skip(skipped);
            }
            return trade;
        } catch (RefusedException e) {
            if (!RecordCollector.isDeadLetter(e)) {
                throw e;
            }
            collector.invalidTrade(
                    instrument.get(),
                    first(event, "t", "f", "trade_id", "id"),
                    first(event, "t", "l", "trade_id", "id"),
                    first(event, "p", "price"),
                    first(event, "q", "qty", "size", "last_size", "amount"),
                    first(event, "T", "time", "timestamp"));
            return Optional.empty();
        }
    }

    private static String first(JsonNode event, String... names) {
        return Stream.of(names)
                .filter(event::has)
                .map(name -> event.get(name).asText())
                .findFirst()
                .orElse("");
    }

    /** A row with a field missing is still taken for one, so that it is refused and not passed over. */
    private static boolean isBinanceRow(JsonNode json) {
        return (Stream.of("a", "p", "q", "f", "l", "T").filter(json::has).count() >= 4 && !json.has("e"))
                || Stream.of("id", "price", "qty", "time", "isBuyerMaker")
                                .filter(json::has)
                                .count()
                        >= 4;
    }

    private static boolean isCoinbaseRow(JsonNode json) {
        return !json.has("quantity")
                && Stream.of("trade_id", "price", "size", "side", "time")
                                .filter(json::has)
                                .count()
                        >= 4;
    }

    private static String product(String symbol) {
        Instrument pair = CoinbaseFrames.instrument(symbol.replaceAll("[/_]", "-"));
        boolean joined = !pair.symbol().contains("-") && !pair.asset().equals(pair.symbol());
        return joined
                ? pair.asset() + "-" + pair.symbol().substring(pair.asset().length())
                : pair.symbol();
    }
}
