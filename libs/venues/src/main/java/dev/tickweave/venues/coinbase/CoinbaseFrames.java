package dev.tickweave.venues.coinbase;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.json.Labels;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Trade;
import java.util.Optional;

/**
 * Reads Coinbase Exchange's trades, from a socket, a REST reply or a recording of either. Every method throws a {@link
 * RefusedException} for damaged input, and gives nothing for sound input that holds no trade.
 */
public final class CoinbaseFrames {
    public static final String VENUE = "coinbase";

    private CoinbaseFrames() {}

    /** Reads a {@code match}, {@code last_match} or {@code ticker}. A ticker gives the same trade as its match. */
    public static Optional<Trade> parse(String frame, Origin origin) {
        return parse(Json.readObject(frame.getBytes(UTF_8)), origin);
    }

    public static Optional<Trade> parse(JsonNode frame, Origin origin) {
        Fields fields = new Fields(frame);
        return switch (fields.text("type")) {
            case "match", "last_match" -> Optional.of(parseRow(frame, instrument(fields.text("product_id")), origin));
            case "ticker" -> ticker(fields, origin);
            default -> Optional.empty();
        };
    }

    /** Reads a row of {@code /products/<id>/trades}. Rows do not name their product. */
    public static Trade parseRow(JsonNode row, Instrument instrument, Origin origin) {
        Fields fields = new Fields(row);
        // Coinbase reports the maker's side; we store the aggressor's.
        return trade(fields, instrument, "size", side(fields).opposite(), origin);
    }

    public static Instrument instrument(String product) {
        return new Instrument(VENUE, product);
    }

    private static Optional<Trade> ticker(Fields fields, Origin origin) {
        // The ticker replayed on subscribing may be a bare price.
        if (!fields.has("time") || !fields.has("trade_id") || !fields.has("last_size")) {
            return Optional.empty();
        }
        // Unlike a match, a ticker reports the taker's side.
        return Optional.of(trade(fields, instrument(fields.text("product_id")), "last_size", side(fields), origin));
    }

    private static Trade trade(Fields fields, Instrument instrument, String size, Side aggressor, Origin origin) {
        long id = fields.whole("trade_id");
        return new Trade(
                instrument,
                id,
                id,
                fields.decimal("price"),
                fields.decimal(size),
                aggressor,
                fields.timeMicros("time"),
                origin);
    }

    private static Side side(Fields fields) {
        return Labels.parse("side", fields.text("side"), Side.values());
    }
}
