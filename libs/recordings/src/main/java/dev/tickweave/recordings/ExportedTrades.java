package dev.tickweave.recordings;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** Puts a row of our own export of {@code raw_trades} or {@code enriched_trades} into the fields of the topic. */
final class ExportedTrades {
    private ExportedTrades() {}

    static JsonNode inTopicForm(JsonNode record) {
        if (!(record instanceof ObjectNode row) || !(row.has("trade_time") || row.has("kafka_offset"))) {
            return record;
        }
        ObjectNode trade = row.deepCopy();
        if (!trade.has("timestamp")) {
            trade.set("timestamp", trade.remove("trade_time"));
        }
        if (trade.has("kafka_offset") && !trade.hasNonNull("trade_id") && !trade.hasNonNull("quantity")) {
            trade.put("kind", "quote");
        }
        long count = trade.path("trade_count").asLong();
        boolean spansIds = count > 1 && !trade.hasNonNull("id_kind") && !trade.has("last_trade_id");
        if (spansIds && trade.path("trade_id").isIntegralNumber()) {
            trade.put("last_trade_id", trade.path("trade_id").asLong() + count - 1);
        }
        return trade;
    }
}
