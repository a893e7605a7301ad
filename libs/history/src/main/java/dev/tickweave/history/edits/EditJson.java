package dev.tickweave.history.edits;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.history.forget.Selection;
import dev.tickweave.history.stores.Days;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;

/** An {@link Edit} as its file holds it. */
final class EditJson {
    private static final int FORMAT_VERSION = 1;

    private EditJson() {}

    static String write(Edit edit) {
        ObjectNode json = Json.object().put("version", FORMAT_VERSION).put("command", edit.command());
        if (edit instanceof Edit.AfterArrivals mark) {
            ArrayNode offsets = json.putArray("offsets");
            mark.offsets()
                    .forEach((partition, offset) -> offsets.addArray()
                            .add(partition.topic())
                            .add(partition.partition())
                            .add(offset));
            json.put("marked_us", mark.markedMicros()).put("had_macro", mark.hadMacro());
            json.set("stored", mark.stored().toJson());
        } else if (edit instanceof Edit.Join join) {
            json.put("corrects_macro", join.correctsMacro());
            json.set("trades", join.trades().toJson());
            json.set("candles", join.candles().toJson());
            json.set("rescored", join.rescored().toJson());
        } else if (edit instanceof Edit.Forget forget) {
            Selection selection = forget.selection();
            json.put("venue", selection.venue()).put("symbol", selection.symbol());
            json.put("source", selection.source()).put("series", selection.series());
            json.put("from_us", selection.fromMicros()).put("to_us", selection.toMicros());
            json.set("affected", forget.affected().toJson());
        }
        return Json.toText(json);
    }

    /** Throws a {@link RefusedException} for anything else. */
    static Edit read(byte[] bytes) {
        JsonNode json = Json.readObject(bytes);
        if (json.path("version").asInt() != FORMAT_VERSION) {
            throw Refusal.BAD_VALUE.because("it is from a later release");
        }
        return switch (json.path("command").asText()) {
            case "replay" -> {
                Map<TopicPartition, Long> offsets = new HashMap<>();
                json.path("offsets")
                        .forEach(at -> offsets.put(
                                new TopicPartition(
                                        at.path(0).asText(), at.path(1).asInt()),
                                at.path(2).asLong()));
                yield new Edit.AfterArrivals(
                        offsets,
                        json.path("marked_us").asLong(),
                        Days.ofJson(json.path("stored")),
                        json.path("had_macro").asBoolean());
            }
            case "rejoin" ->
                new Edit.Join(
                        Days.ofJson(json.path("trades")),
                        Days.ofJson(json.path("candles")),
                        json.path("corrects_macro").asBoolean(),
                        Days.ofJson(json.path("rescored")));
            case "forget" ->
                new Edit.Forget(
                        new Selection(
                                json.path("venue").textValue(),
                                json.path("symbol").textValue(),
                                json.path("source").textValue(),
                                json.path("series").textValue(),
                                json.path("from_us").asLong(),
                                json.path("to_us").asLong()),
                        Days.ofJson(json.path("affected")));
            case "repair" -> new Edit.Repair();
            default -> throw Refusal.BAD_VALUE.because("it names no command");
        };
    }
}
