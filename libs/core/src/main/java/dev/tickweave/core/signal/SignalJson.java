package dev.tickweave.core.signal;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.candle.ReportedCandleJson;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.refusal.Refusal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Signals as their topic holds them. */
public final class SignalJson {
    private static final int FORMAT_VERSION = 1;

    private SignalJson() {}

    public static byte[] toBytes(Signal signal) {
        ObjectNode json = Json.object().put("version", FORMAT_VERSION);
        if (signal instanceof Signal.AboutInstrument about) {
            json.put("venue", about.instrument().venue())
                    .put("symbol", about.instrument().symbol());
        }
        if (signal instanceof Signal.Heartbeat beat) {
            json.put("type", "heartbeat").put("last_id", beat.lastId()).put("time_us", beat.timeMicros());
        } else if (signal instanceof Signal.Missed missed) {
            json.put("type", "missed").put("first_id", missed.firstId()).put("last_id", missed.lastId());
            json.put("time_us", missed.timeMicros());
        } else if (signal instanceof Signal.Unfillable hole) {
            json.put("type", "unfillable").put("first_id", hole.firstId()).put("last_id", hole.lastId());
            json.put("reason", hole.reason());
        } else if (signal instanceof Signal.Silent silent) {
            json.put("type", "silent").put("since_us", silent.sinceMicros()).put("time_us", silent.timeMicros());
        } else if (signal instanceof Signal.Reported reported) {
            ArrayNode candles = json.put("type", "reported").putArray("candles");
            reported.candles().forEach(candle -> candles.add(ReportedCandleJson.toJson(candle)));
        } else if (signal instanceof Signal.Resumed resumed) {
            json.put("type", "resumed").put("since_us", resumed.sinceMicros()).put("time_us", resumed.timeMicros());
        } else if (signal instanceof Signal.Band band) {
            json.put("type", "band").put("made_us", band.madeMicros()).put("horizon_us", band.horizonMicros());
            json.put("low", band.low()).put("high", band.high());
        } else if (signal instanceof Signal.AboutContract contract) {
            ContractJson.write(contract, json);
        } else if (signal instanceof Signal.Flush flush) {
            json.put("type", "flush").put("token", flush.token()).put("close_windows", flush.closeWindows());
        }
        return Json.toBytes(json);
    }

    /** One reported candle, valid or not, with its fields at the top level. */
    public static byte[] ofCandle(Instrument instrument, ObjectNode candle) {
        ObjectNode json = Json.object().put("version", FORMAT_VERSION).put("type", "candle");
        json.put("venue", instrument.venue()).put("symbol", instrument.symbol()).setAll(candle);
        return Json.toBytes(json);
    }

    public static Signal read(byte @Nullable [] record) {
        Fields json = Fields.of(record);
        if (json.whole("version") != FORMAT_VERSION) {
            throw Refusal.BAD_VALUE.because("signal version " + json.whole("version") + " is from a later release");
        }
        String type = json.text("type");
        if (type.equals("flush")) {
            return new Signal.Flush(json.text("token"), Boolean.parseBoolean(json.text("close_windows")));
        }
        Instrument instrument = new Instrument(json.text("venue"), json.text("symbol"));
        return switch (type) {
            case "heartbeat" -> new Signal.Heartbeat(instrument, json.whole("last_id"), json.whole("time_us"));
            case "missed" ->
                new Signal.Missed(instrument, json.whole("first_id"), json.whole("last_id"), json.whole("time_us"));
            case "unfillable" ->
                new Signal.Unfillable(instrument, json.whole("first_id"), json.whole("last_id"), json.text("reason"));
            case "silent" -> new Signal.Silent(instrument, json.whole("since_us"), json.whole("time_us"));
            case "candle" ->
                new Signal.Reported(instrument, List.of(ReportedCandleJson.read(instrument, json.object())));
            case "reported" ->
                new Signal.Reported(
                        instrument,
                        json.object()
                                .path("candles")
                                .valueStream()
                                .map(candle -> ReportedCandleJson.read(instrument, candle))
                                .toList());
            case "resumed" -> new Signal.Resumed(instrument, json.whole("since_us"), json.whole("time_us"));
            case "band" ->
                new Signal.Band(
                        instrument,
                        json.whole("made_us"),
                        json.whole("horizon_us"),
                        json.object().path("low").asDouble(),
                        json.object().path("high").asDouble());
            default -> ContractJson.read(type, instrument, json);
        };
    }
}
