package dev.tickweave.sink.redis;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.table.Tables;
import dev.tickweave.sink.store.DeliveredRow;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The newest of one table's uncommitted rows for each key in Redis. History that arrives late replaces nothing. */
final class LatestValues {
    private static final int TRADE_VENUE = Tables.ENRICHED_TRADES.indexOf("venue");
    private static final int TRADE_SYMBOL = Tables.ENRICHED_TRADES.indexOf("symbol");

    /** Ranks a key's values: by time, and trades of one instant by id. */
    private record Order(long micros, long id) implements Comparable<Order> {
        static Order of(@Nullable Object micros, @Nullable Object id) {
            return new Order(micros instanceof Long time ? time : 0, id instanceof Long number ? number : 0);
        }

        @Override
        public int compareTo(Order other) {
            return micros == other.micros ? Long.compare(id, other.id) : Long.compare(micros, other.micros);
        }

        /** Sorts as text, since numbers in a script are only doubles. */
        String toText() {
            return String.format(Locale.ROOT, "%019d-%019d", Math.max(0, micros), Math.max(0, id));
        }
    }

    private record Value(Order order, DeliveredRow row, Function<ObjectNode, ObjectNode> fields) {}

    private final Map<String, Value> byKey = new LinkedHashMap<>();

    void add(DeliveredRow row) {
        if (row.table().name().equals(Tables.CANDLES.name())) {
            String instrument = row.get("venue") + ":" + row.get("symbol");
            offer(
                    "candle:" + instrument + ":" + row.get("width"),
                    Order.of(row.get("window_start"), null),
                    row,
                    all -> all);
            // Quotes reach us only as candles.
            offer(
                    "price:" + instrument,
                    Order.of(row.get("last_trade_time"), row.get("last_trade_id")),
                    row,
                    all -> price(all, "close", "last_trade_time"));
        } else {
            String instrument = row.get(TRADE_VENUE) + ":" + row.get(TRADE_SYMBOL);
            Order order = Order.of(row.get("trade_time"), row.get("trade_id"));
            offer("price:" + instrument, order, row, all -> price(all, "price", "trade_time"));
            offer(
                    "sentiment:" + instrument,
                    order,
                    row,
                    all -> all.retain("sentiment", "news_id", "news_title", "news_time", "trade_time"));
        }
    }

    List<String> keys() {
        return List.copyOf(byKey.keySet());
    }

    /** The hash for a key, as names and values in turn. It starts with {@code order}, and leaves nulls out. */
    ArrayNode hash(String key) {
        Value value = requireNonNull(byKey.get(key));
        ArrayNode hash =
                Json.MAPPER.createArrayNode().add("order").add(value.order().toText());
        value.fields().apply(value.row().toJson()).properties().forEach(field -> {
            JsonNode node = field.getValue();
            if (!node.isNull()) {
                hash.add(field.getKey()).add(node.isTextual() ? node.asText() : Json.toText(node));
            }
        });
        return hash;
    }

    private void offer(String key, Order order, DeliveredRow row, Function<ObjectNode, ObjectNode> fields) {
        byKey.merge(
                "tickweave:" + key,
                new Value(order, row, fields),
                (old, fresh) -> fresh.order().compareTo(old.order()) >= 0 ? fresh : old);
    }

    private static ObjectNode price(ObjectNode row, String price, String time) {
        return Json.object().<ObjectNode>set("price", row.get(price)).set("time", row.get(time));
    }
}
