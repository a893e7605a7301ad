package dev.tickweave.venues.kraken;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.TradeId;
import dev.tickweave.venues.protocol.MarketSink;
import dev.tickweave.venues.protocol.Occurrences;
import dev.tickweave.venues.protocol.Print;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads Kraken's trades. Each method throws a {@link RefusedException} for damaged input. */
final class KrakenFrames {
    private static final List<String> ROW = List.of("price", "volume", "time", "side", "type", "misc", "trade_id");

    private KrakenFrames() {}

    /** Takes the trades of a socket's frame, and says whether it was of that channel. */
    static boolean readTrades(JsonNode frame, MarketSink sink) {
        if (!frame.path("channel").asText().equals("trade")) {
            return false;
        }
        new Fields(frame).list("data").forEach(trade -> readTrade(trade, sink));
        return true;
    }

    static void readTrade(Fields trade, MarketSink sink) {
        sink.print(new Print(
                new Instrument(sink.venue(Kraken.VENUE).name(), trade.text("symbol")),
                TradeId.consecutive(trade.whole("trade_id")),
                trade.decimal("price"),
                trade.decimal("qty"),
                Side.parse(trade.text("side")),
                trade.timeMicros("timestamp")));
    }

    static boolean isRow(JsonNode json) {
        return json.isArray()
                && json.path(3).asText().matches("[bs]")
                && json.path(4).asText().matches("[ml]");
    }

    /** Reads a row of the REST API's {@code Trades}. Before 2023 they had no id. */
    static Print printOfRow(JsonNode row, Instrument instrument, Occurrences unnumbered) {
        Fields fields = Fields.ofRow(row, ROW);
        Side side = switch (fields.text("side")) {
            case "b" -> Side.BUY;
            case "s" -> Side.SELL;
            default -> Side.parse(fields.text("side"));
        };
        BigDecimal price = fields.decimal("price");
        BigDecimal volume = fields.decimal("volume");
        long time = fields.timeMicros("time");
        TradeId id = fields.has("trade_id")
                ? TradeId.consecutive(fields.whole("trade_id"))
                : unnumbered.idOf(instrument, time, price, volume, side);
        return new Print(instrument, id, price, volume, side, time);
    }

    /** A reply's one list, under a key that need not be the pair that was asked for. */
    static Optional<Map.Entry<String, JsonNode>> listOf(JsonNode result) {
        return result.properties().stream()
                .filter(field -> field.getValue().isArray())
                .findFirst();
    }
}
