package dev.tickweave.core.candle;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** A reported candle as JSON, with the field names of its table. */
public final class ReportedCandleJson {
    /** False for a candle that its source gave before its window had ended. */
    public static final String FINISHED = "finished";

    private ReportedCandleJson() {}

    /** Without its instrument, which the signal around it names. */
    public static ObjectNode toJson(ReportedCandle candle) {
        ObjectNode json = Json.object()
                .put("width", candle.width().label())
                .put("window_start", Micros.toIso(candle.startMicros()))
                .put("open", candle.open())
                .put("high", candle.high())
                .put("low", candle.low())
                .put("close", candle.close())
                .put("volume", candle.volume())
                .put("quote_volume", candle.quoteVolume())
                .put("taker_buy_volume", candle.takerBuyVolume())
                .put("trade_count", candle.tradeCount())
                .put("vwap", candle.vwap());
        json.properties().removeIf(field -> field.getValue().isNull());
        return json;
    }

    /** Reads a candle, or throws a {@link RefusedException} that says what is wrong with it. */
    public static ReportedCandle read(Instrument instrument, JsonNode json) {
        Fields fields = new Fields(json);
        ReportedCandle candle = new ReportedCandle(
                instrument,
                Width.parse("width", fields.text("width")),
                fields.timeMicros("window_start"),
                fields.decimal("open"),
                fields.decimal("high"),
                fields.decimal("low"),
                fields.decimal("close"),
                optional(fields, "volume"),
                optional(fields, "quote_volume"),
                optional(fields, "taker_buy_volume"),
                fields.has("trade_count") ? fields.whole("trade_count") : null,
                optional(fields, "vwap"));
        if (!json.path(FINISHED).asBoolean(true)) {
            throw Refusal.UNFINISHED.because("the " + candle.width().label() + " candle of "
                    + Micros.toIso(candle.startMicros()) + " is unfinished");
        }
        return candle;
    }

    private static @Nullable BigDecimal optional(Fields fields, String name) {
        String text = fields.optionalText(name);
        return text == null ? null : Decimals.parse(name, text);
    }
}
