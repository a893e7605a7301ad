package dev.tickweave.venues.backfill;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.candle.ReportedCandleJson;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.signal.SignalJson;
import java.util.ArrayList;
import java.util.List;

/**
 * The candles of one REST reply.
 *
 * @param refused the rows that break a rule, as signals that the enricher will turn into dead letters
 */
public record CandlePage(List<ReportedCandle> candles, List<byte[]> refused) {
    /**
     * Reads rows that are arrays of values.
     *
     * @param fields the name of each value in turn, as in {@code reported_candles}; any other name is passed over
     */
    public static CandlePage read(Instrument instrument, Width width, JsonNode rows, String... fields) {
        CandlePage page = new CandlePage(new ArrayList<>(), new ArrayList<>());
        for (JsonNode row : rows) {
            ObjectNode json = Json.object().put("width", width.label());
            for (int i = 0; i < fields.length; i++) {
                json.set(fields[i], row.get(i));
            }
            try {
                page.candles().add(ReportedCandleJson.read(instrument, json));
            } catch (RefusedException e) {
                page.refused().add(SignalJson.ofCandle(instrument, json));
            }
        }
        return page;
    }
}
