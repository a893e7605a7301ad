package dev.tickweave.venues.coinbase;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.market.TradeId;
import dev.tickweave.venues.protocol.Print;
import dev.tickweave.venues.protocol.Venue;
import java.util.Optional;

/**
 * Reads Coinbase's trades, from a socket, a REST reply or a recording of either. Every method throws a {@link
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
        return print(frame, Coinbase.VENUE).map(print -> print.toTrade(origin));
    }

    /** Reads a row of {@code /products/<id>/trades}. Rows do not name their product. */
    public static Trade parseRow(JsonNode row, Instrument instrument, Origin origin) {
        return printOfRow(row, instrument).toTrade(origin);
    }

    public static Instrument instrument(String product) {
        return new Instrument(VENUE, product);
    }

    static Optional<Print> print(JsonNode frame, Venue venue) {
        Fields fields = new Fields(frame);
        return switch (fields.text("type")) {
            case "match", "last_match" -> Optional.of(printOfRow(frame, product(fields, venue)));
            case "ticker" -> ticker(fields, venue);
            default -> Optional.empty();
        };
    }

    static Print printOfRow(JsonNode row, Instrument instrument) {
        Fields fields = new Fields(row);
        // Coinbase reports the maker's side; we store the aggressor's.
        return print(fields, instrument, "size", Side.parse(fields.text("side")).opposite());
    }

    private static Optional<Print> ticker(Fields fields, Venue venue) {
        // The ticker replayed on subscribing may be a bare price.
        if (!fields.has("time") || !fields.has("trade_id") || !fields.has("last_size")) {
            return Optional.empty();
        }
        // Unlike a match, a ticker reports the taker's side.
        return Optional.of(print(fields, product(fields, venue), "last_size", Side.parse(fields.text("side"))));
    }

    private static Instrument product(Fields fields, Venue venue) {
        return new Instrument(venue.name(), fields.text("product_id"));
    }

    private static Print print(Fields fields, Instrument instrument, String size, Side aggressor) {
        return new Print(
                instrument,
                TradeId.consecutive(fields.whole("trade_id")),
                fields.decimal("price"),
                fields.decimal(size),
                aggressor,
                fields.timeMicros("time"));
    }
}
