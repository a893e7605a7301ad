package dev.tickweave.venues.binance;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import java.util.Optional;

/**
 * Reads Binance's trades, from a socket, a REST reply or a recording of either. Every method throws a {@link
 * RefusedException} for damaged input, and gives nothing for sound input that holds no trade.
 */
public final class BinanceFrames {
    public static final String VENUE = "binance";

    private BinanceFrames() {}

    /** Reads a {@code trade} or {@code aggTrade} frame, bare or from a combined stream. */
    public static Optional<Trade> parse(String frame, Origin origin) {
        return parse(Json.readObject(frame.getBytes(UTF_8)), origin);
    }

    public static Optional<Trade> parse(JsonNode frame, Origin origin) {
        Fields event = new Fields(payload(frame));
        String type = event.optionalText("e");
        if (type == null && event.has("p") && event.has("q")) {
            throw Fields.missing("e");
        }
        if ("trade".equals(type)) {
            long id = event.whole("t");
            return Optional.of(streamed(event, instrument(event.text("s")), id, id, origin));
        }
        return "aggTrade".equals(type) ? aggregate(event, instrument(event.text("s")), origin) : Optional.empty();
    }

    /** Reads a row of {@code historicalTrades}, {@code trades} or {@code aggTrades}. Rows do not name their symbol. */
    public static Optional<Trade> parseRow(JsonNode row, Instrument instrument, Origin origin) {
        Fields fields = new Fields(row);
        if (fields.has("a") || fields.has("f")) {
            return aggregate(fields, instrument, origin);
        }
        long id = fields.whole("id");
        return Optional.of(new Trade(
                instrument,
                id,
                id,
                fields.decimal("price"),
                fields.decimal("qty"),
                aggressor(fields, "isBuyerMaker"),
                fields.timeMicros("time"),
                origin));
    }

    public static Instrument instrument(String symbol) {
        return new Instrument(VENUE, symbol);
    }

    /** The event itself, without a combined stream's wrapper. */
    static JsonNode payload(JsonNode frame) {
        if (!frame.has("stream") && !frame.path("data").isObject()) {
            return frame;
        }
        if (!frame.path("data").isContainerNode()) {
            throw Fields.missing("data");
        }
        return frame.path("data");
    }

    private static Optional<Trade> aggregate(Fields fields, Instrument instrument, Origin origin) {
        long first = fields.whole("f");
        long last = fields.whole("l");
        boolean voided = first == -1 && last == -1;
        return voided ? Optional.empty() : Optional.of(streamed(fields, instrument, first, last, origin));
    }

    private static Trade streamed(Fields fields, Instrument instrument, long id, long lastId, Origin origin) {
        return new Trade(
                instrument,
                id,
                lastId,
                fields.decimal("p"),
                fields.decimal("q"),
                aggressor(fields, "m"),
                fields.timeMicros("T"),
                origin);
    }

    /** Binance says whether the buyer was the maker, in which case the aggressor sold. */
    private static Side aggressor(Fields fields, String buyerIsMaker) {
        String flag = fields.text(buyerIsMaker);
        if (flag.equalsIgnoreCase("true")) {
            return Side.SELL;
        }
        if (flag.equalsIgnoreCase("false")) {
            return Side.BUY;
        }
        throw Refusal.BAD_VALUE.because(buyerIsMaker + " " + RefusedException.quote(flag) + " is not true or false");
    }
}
