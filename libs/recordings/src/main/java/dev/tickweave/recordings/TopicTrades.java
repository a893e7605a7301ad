package dev.tickweave.recordings;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Quote;
import dev.tickweave.core.market.Tick;
import dev.tickweave.core.market.TickJson;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.market.TradeId;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.recordings.text.CsvTable;
import dev.tickweave.recordings.text.Dates;
import dev.tickweave.recordings.text.Numbers;
import dev.tickweave.recordings.text.Text;
import dev.tickweave.venues.protocol.Occurrences;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Trades in the form of {@code trades_topic}, or near it: our own exports, and users' tables with or without ids. */
final class TopicTrades {
    static final List<String> VENUE_FIELDS = List.of("exchange", "exchange_name", "exchange_id");

    private final MarketCapture capture;
    private final Dates dates;
    private final Occurrences occurrences = new Occurrences();

    TopicTrades(Text text, MarketCapture capture) {
        this.capture = capture;
        this.dates = new Dates(text);
    }

    static boolean isValid(byte[] record) {
        return read(record) != null;
    }

    /** Takes the line if it is a valid tick as it stands, which spares the largest files a tree for each line. */
    boolean takeLine(String line) {
        if (capture.givenVenue().isPresent() || line.contains("xchange") || line.contains("trade_count")) {
            return false;
        }
        TickJson record = read(line.getBytes(UTF_8));
        if (record != null) {
            sendNumbered(record);
        }
        return record != null;
    }

    /** Takes the value if it is a valid tick, once what it leaves out is filled in; and says whether it was. */
    boolean take(JsonNode value) {
        if (!(value instanceof ObjectNode given)) {
            return false;
        }
        ObjectNode json = given.deepCopy();
        TickJson record;
        try {
            complete(json);
            record = read(Json.toBytes(json));
            if (record == null) {
                return takeUnnumbered(json);
            }
        } catch (RefusedException e) {
            return false;
        }
        sendNumbered(record);
        return true;
    }

    private void complete(ObjectNode json) {
        Fields fields = new Fields(json);
        if (!fields.has("symbol") && capture.hasGivenSymbol()) {
            json.put("symbol", capture.symbol());
        }
        String named = VENUE_FIELDS.stream()
                .filter(fields::has)
                .findFirst()
                .map(fields::text)
                .orElse(null);
        if (!fields.has("venue") && (named != null || capture.givenVenue().isPresent())) {
            Instrument instrument = capture.venueOr(named).instrument(fields.text("symbol"));
            json.put("venue", instrument.venue()).put("symbol", instrument.symbol());
        }
        boolean exported = json.has("trade_time") || json.has("kafka_offset") || json.has("window_start");
        if (!json.has("timestamp") && json.has("trade_time")) {
            json.set("timestamp", json.get("trade_time"));
        }
        if (json.path("timestamp").isTextual()) {
            String time = dates.toIso("timestamp", json.path("timestamp").asText());
            if (TradeDump.hasSeconds(time)) {
                json.put("timestamp", time);
            }
        }
        if (json.has("kafka_offset") && !fields.has("quantity") && !fields.has("trade_id")) {
            json.put("kind", "quote");
        }
        if (exported && !fields.has("venue_trade_id") && IdKind.OPAQUE.label().equals(fields.optionalText("id_kind"))) {
            json.put("venue_trade_id", "");
        }
        // Only consecutive ids take any notice of this.
        if (fields.has("trade_count") && fields.has("trade_id") && !fields.has("last_trade_id")) {
            json.put("last_trade_id", fields.whole("trade_id") + fields.whole("trade_count") - 1);
        }
    }

    /** A trade whose id is text or absent is sound only in a file where none has a number. */
    private boolean takeUnnumbered(ObjectNode json) {
        String id = new Fields(json).optionalText("trade_id");
        if (!(capture.survey().takesUnnumbered() || capture.hasOpaqueIds())
                || (id != null && Numbers.isNumber(id) && !CsvTable.isDigits(id))) {
            return false;
        }
        json.put("id_kind", IdKind.OPAQUE.label())
                .put("venue_trade_id", id == null ? "" : id)
                .put("trade_id", 0);
        TickJson record = read(Json.toBytes(json));
        if (record == null || !(record.tick() instanceof Trade trade)) {
            return false;
        }
        Instrument instrument = trade.instrument();
        TradeId opaque = id == null
                ? occurrences.idOf(instrument, trade.timeMicros(), trade.price(), trade.quantity(), trade.side())
                : TradeId.opaque(id);
        if (!capture.hasOpaqueIds()) {
            capture.survey().sawUnnumbered(instrument);
        }
        capture.tick(
                Trade.of(
                        instrument,
                        opaque,
                        trade.price(),
                        trade.quantity(),
                        trade.side(),
                        trade.timeMicros(),
                        Origin.REPLAY,
                        trade.priced()),
                record.receivedMicros());
        return true;
    }

    private void sendNumbered(TickJson record) {
        Tick tick = record.tick();
        if (tick instanceof Trade trade && trade.idKind() != IdKind.OPAQUE) {
            capture.survey().sawNumbered();
        }
        capture.tick(
                tick instanceof Trade trade
                        ? trade.withOrigin(Origin.REPLAY)
                        : new Quote(tick.instrument(), tick.price(), tick.timeMicros(), Origin.REPLAY),
                record.receivedMicros());
    }

    private static @Nullable TickJson read(byte[] record) {
        try {
            return TickJson.read(record);
        } catch (RefusedException e) {
            return null;
        }
    }
}
