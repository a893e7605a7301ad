package dev.tickweave.core.alert;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * A record of {@code alerts_topic} and a row of {@code alerts}.
 *
 * @param value what was measured, in the unit of {@code threshold}
 * @param evidence a {@code summary} in words, the figures compared, and {@code headlines}: a list of {@code news_id,
 *     title, source, url, published_at, known_at, sentiment}
 * @param live false for replayed or refilled history, which is stored but notifies no one
 */
public record Alert(
        String id,
        String type,
        @Nullable String venue,
        String symbol,
        @Nullable BigDecimal price,
        double threshold,
        double value,
        long eventMicros,
        ObjectNode evidence,
        boolean live) {
    /** The key in {@code evidence} that names where a rule wants its alerts sent. */
    public static final String DESTINATION = "destination";

    public byte[] toJson() {
        return Json.toBytes(Json.object()
                .put("symbol", symbol)
                .put("price", price)
                .put("alert_type", type)
                .put("threshold", threshold)
                .put("event_time", Micros.toIso(eventMicros))
                .put("alert_id", id)
                .put("venue", venue)
                .put("value", value)
                .put("live", live)
                .set("evidence", evidence));
    }

    /** As a row of {@link Tables#ALERTS}. */
    public @Nullable Object[] toRow() {
        // PostgreSQL's jsonb refuses the escape for NUL.
        String storable = Json.toText(evidence).replaceAll("(?<!\\\\)((?:\\\\\\\\)*)\\\\u0000", "$1\uFFFD");
        return new Object[] {symbol, price, type, threshold, eventMicros, id, venue, value, storable, live};
    }
}
