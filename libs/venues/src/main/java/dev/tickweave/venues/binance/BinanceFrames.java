package dev.tickweave.venues.binance;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.market.TradeId;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.venues.protocol.Print;
import dev.tickweave.venues.protocol.Venue;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;

/**
 * Reads Binance's trades, from a socket, a REST reply or a recording of either. Every method throws a {@link
 * RefusedException} for damaged input, and gives nothing for sound input that holds no trade.
 */
public final class BinanceFrames {
    public static final String VENUE = "binance";

    /** The futures markets' prints that were not matched in the book. */
    private static final Set<String> OFF_MARKET = Set.of("INSURANCE_FUND", "ADL");

    private BinanceFrames() {}

    /** Reads a spot {@code trade} or {@code aggTrade} frame, bare or from a combined stream. */
    public static Optional<Trade> parse(String frame, Origin origin) {
        return parse(Json.readObject(frame.getBytes(UTF_8)), origin);
    }

    public static Optional<Trade> parse(JsonNode frame, Origin origin) {
        return print(payload(frame), Binance.SPOT).map(print -> print.toTrade(origin));
    }

    /** Reads a spot row of {@code historicalTrades}, {@code trades} or {@code aggTrades}. Rows do not name their symbol. */
    public static Optional<Trade> parseRow(JsonNode row, Instrument instrument, Origin origin) {
        return printOfRow(row, instrument, Binance.SPOT).map(print -> print.toTrade(origin));
    }

    public static Instrument instrument(String symbol) {
        return new Instrument(VENUE, symbol);
    }

    /** The id of an aggregate of the trades {@code first} to {@code last}, as this market proves it. */
    public static TradeId aggregateId(Venue market, LongSupplier aggregate, long first, long last) {
        return market.idKind() == IdKind.AGGREGATE
                ? new TradeId(IdKind.AGGREGATE, aggregate.getAsLong(), last - first + 1, null)
                : TradeId.range(first, last);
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

    static Optional<Print> print(JsonNode payload, Venue market) {
        Fields event = new Fields(payload);
        String type = event.optionalText("e");
        if (type == null && event.has("p") && event.has("q")) {
            throw Fields.missing("e");
        }
        if ("trade".equals(type)) {
            TradeId id = TradeId.consecutive(event.whole("t"));
            return Optional.of(streamed(event, new Instrument(market.name(), event.text("s")), id));
        }
        return "aggTrade".equals(type)
                ? aggregate(event, new Instrument(market.name(), event.text("s")), market)
                : Optional.empty();
    }

    static Optional<Print> printOfRow(JsonNode row, Instrument instrument, Venue market) {
        Fields fields = new Fields(row);
        if (fields.has("a") || fields.has("f")) {
            return aggregate(fields, instrument, market);
        }
        return Optional.of(new Print(
                instrument,
                TradeId.consecutive(fields.whole("id")),
                fields.decimal("price"),
                fields.decimal("qty"),
                aggressor(fields, "isBuyerMaker"),
                fields.timeMicros("time")));
    }

    private static Optional<Print> aggregate(Fields fields, Instrument instrument, Venue market) {
        long first = fields.whole("f");
        long last = fields.whole("l");
        boolean voided = first == -1 && last == -1;
        return voided
                ? Optional.empty()
                : Optional.of(streamed(fields, instrument, aggregateId(market, () -> fields.whole("a"), first, last)));
    }

    private static Print streamed(Fields fields, Instrument instrument, TradeId id) {
        BigDecimal price = fields.decimal("p");
        String type = fields.optionalText("X");
        boolean priced = type == null || (price.signum() != 0 && !OFF_MARKET.contains(type));
        return new Print(
                instrument, id, price, fields.decimal("q"), aggressor(fields, "m"), fields.timeMicros("T"), priced);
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
