package dev.tickweave.core.market;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.json.Labels;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.time.Micros;
import dev.tickweave.core.time.Times;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A record of {@code trades_topic}.
 *
 * @param receivedMicros when our ingester received it, where one did
 */
public record TickJson(Tick tick, @Nullable Long receivedMicros) {

    private static final Origin[] ORIGINS = Origin.values();
    private static final IdKind[] ID_KINDS = IdKind.values();

    /** Reads a record, or throws a {@link RefusedException} that says what is wrong with it. */
    public static TickJson read(byte @Nullable [] record) {
        try (JsonParser parser = Json.openObject(record)) {
            Draft draft = new Draft();
            for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                if (parser.nextToken() != JsonToken.VALUE_NULL) {
                    draft.set(name, parser);
                }
            }
            Json.requireEnd(parser);
            return new TickJson(draft.toTick(), draft.receivedMicros);
        } catch (IOException e) {
            throw Json.unreadable(e);
        }
    }

    public byte[] toBytes() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
        try (JsonGenerator json = Json.FACTORY.createGenerator(bytes)) {
            json.writeStartObject();
            json.writeStringField("symbol", tick.instrument().symbol());
            json.writeNumberField("price", tick.price());
            if (tick instanceof Trade trade) {
                writeTradeFields(trade, json);
            } else {
                json.writeNullField("quantity");
                json.writeNullField("trade_id");
                json.writeStringField("kind", "quote");
            }
            json.writeNumberField("timestamp", Math.floorDiv(tick.timeMicros(), Micros.MILLI));
            if (tick.timeMicros() % Micros.MILLI != 0) {
                json.writeNumberField("timestamp_us", tick.timeMicros());
            }
            json.writeStringField("venue", tick.instrument().venue());
            if (tick.origin() != Origin.LIVE) {
                json.writeStringField("origin", tick.origin().label());
            }
            if (receivedMicros != null) {
                json.writeStringField("received_at", Micros.toIso(receivedMicros));
            }
            json.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private static void writeTradeFields(Trade trade, JsonGenerator json) throws IOException {
        json.writeNumberField("quantity", trade.quantity());
        json.writeNumberField("trade_id", trade.id());
        if (trade.count() > 1 && trade.idKind() == IdKind.CONSECUTIVE) {
            json.writeNumberField("last_trade_id", trade.lastId());
        } else if (trade.count() > 1) {
            json.writeNumberField("trade_count", trade.count());
        }
        if (trade.idKind() != IdKind.CONSECUTIVE) {
            json.writeStringField("id_kind", trade.idKind().label());
        }
        if (trade.idText() != null || trade.idKind() == IdKind.OPAQUE) {
            json.writeStringField("venue_trade_id", Objects.requireNonNullElse(trade.idText(), ""));
        }
        if (!trade.priced()) {
            json.writeBooleanField("sets_price", false);
        }
        Side side = trade.side();
        if (side != null) {
            json.writeStringField("side", side.label());
        }
    }

    /** The fields read so far. This runs once per trade, so it streams instead of building a tree. */
    private static final class Draft {
        String venue = Instrument.DEFAULT_VENUE;
        String symbol = "";
        Origin origin = Origin.LIVE;
        boolean quote;
        boolean priced = true;

        @Nullable
        IdKind idKind;

        /** A {@code trade_id} that is no JSON number. It is judged once {@code id_kind} has had its turn. */
        @Nullable
        String spelledId;

        /** Empty for a trade that its venue gave no id. */
        @Nullable
        String venueId;

        @Nullable
        String count;

        @Nullable
        BigDecimal price;

        @Nullable
        BigDecimal quantity;

        @Nullable
        Long id;

        @Nullable
        Long lastId;

        @Nullable
        Side side;

        @Nullable
        Long time;

        @Nullable
        Long exactTime;

        @Nullable
        Long receivedMicros;

        void set(String name, JsonParser value) throws IOException {
            switch (name) {
                case "symbol" -> symbol = text(name, value);
                case "price" -> price = decimal(name, value);
                case "quantity" -> quantity = decimal(name, value);
                case "timestamp" -> time = time(name, value);
                case "trade_id" -> {
                    id = isLong(value) ? value.getLongValue() : null;
                    spelledId = id == null ? text(name, value) : null;
                }
                case "venue" -> venue = text(name, value);
                case "side" -> side = Side.parse(text(name, value));
                case "last_trade_id" -> lastId = whole(name, value);
                case "timestamp_us" -> exactTime = time(name, value);
                case "received_at" -> receivedMicros = time(name, value);
                case "origin" -> origin = Labels.parse(name, text(name, value), ORIGINS);
                case "kind" -> quote = text(name, value).equals("quote");
                case "id_kind" -> idKind = Labels.parse(name, text(name, value), ID_KINDS);
                case "venue_trade_id" -> venueId = text(name, value);
                case "trade_count" -> count = text(name, value);
                case "sets_price" -> priced = !text(name, value).equalsIgnoreCase("false");
                default -> value.skipChildren();
            }
        }

        Tick toTick() {
            Instrument instrument = new Instrument(venue, symbol);
            long coarseTime = required("timestamp", time);
            long timeMicros = exactTime == null ? coarseTime : exactTime;
            if (quote) {
                return new Quote(instrument, required("price", price), timeMicros, origin);
            }
            return Trade.of(
                    instrument,
                    tradeId(),
                    required("price", price),
                    required("quantity", quantity),
                    side,
                    timeMicros,
                    origin,
                    priced);
        }

        private TradeId tradeId() {
            String own = venueId == null || venueId.isEmpty() ? null : venueId;
            boolean given = id != null || spelledId != null;
            if (!given && own != null && (idKind == null || idKind == IdKind.OPAQUE)) {
                return TradeId.opaque(own);
            }
            if (idKind == IdKind.OPAQUE && venueId == null && given) {
                String text = spelledId == null ? String.valueOf(id) : spelledId;
                return TradeId.opaque(required("trade_id", text.isEmpty() ? null : text));
            }
            long first = spelledId == null ? required("trade_id", id) : Decimals.parseWhole("trade_id", spelledId);
            IdKind kind = idKind == null ? IdKind.CONSECUTIVE : idKind;
            String text = own != null && kind != IdKind.OPAQUE && own.equals(Long.toString(first)) ? null : own;
            if (kind == IdKind.CONSECUTIVE) {
                return new TradeId(kind, first, lastId == null ? 1 : lastId - first + 1, text);
            }
            return new TradeId(kind, first, count == null ? 1 : Decimals.parseWhole("trade_count", count), text);
        }

        private static <T> T required(String name, @Nullable T value) {
            if (value == null) {
                throw Fields.missing(name);
            }
            return value;
        }

        private static String text(String name, JsonParser value) throws IOException {
            if (value.currentToken().isStructStart()) {
                throw Fields.notAScalar(name);
            }
            return value.getText().strip();
        }

        private static BigDecimal decimal(String name, JsonParser value) throws IOException {
            BigDecimal plain = value.currentToken().isScalarValue()
                    ? Decimals.parsePlain(value.getTextCharacters(), value.getTextOffset(), value.getTextLength())
                    : null;
            return plain == null ? Decimals.parse(name, text(name, value)) : plain;
        }

        private static long whole(String name, JsonParser value) throws IOException {
            return isLong(value) ? value.getLongValue() : Decimals.parseWhole(name, text(name, value));
        }

        private static long time(String name, JsonParser value) throws IOException {
            return isLong(value) ? Times.fromEpoch(name, value.getLongValue()) : Times.parse(name, text(name, value));
        }

        private static boolean isLong(JsonParser value) throws IOException {
            return value.currentToken() == JsonToken.VALUE_NUMBER_INT
                    && value.getNumberType() != JsonParser.NumberType.BIG_INTEGER;
        }
    }
}
