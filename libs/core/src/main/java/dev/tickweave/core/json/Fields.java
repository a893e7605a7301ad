package dev.tickweave.core.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.time.Times;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Typed fields of one JSON object. A null, absent or blank field is missing; a wrong one is refused by name. */
public record Fields(JsonNode object) {
    public static Fields of(byte @Nullable [] record) {
        return new Fields(Json.readObject(record));
    }

    /** The values of an array, under these names in turn. */
    public static Fields ofRow(JsonNode array, List<String> names) {
        ObjectNode object = Json.object();
        for (int i = 0; i < names.size(); i++) {
            object.set(names.get(i), array.get(i));
        }
        return new Fields(object);
    }

    public static RefusedException missing(String name) {
        return Refusal.MISSING_FIELD.because(name + " is missing");
    }

    public static RefusedException notAScalar(String name) {
        return Refusal.BAD_VALUE.because(name + " holds a list or an object, not a single value");
    }

    public boolean has(String name) {
        return optionalText(name) != null;
    }

    public @Nullable String optionalText(String name) {
        JsonNode value = object.get(name);
        if (value == null || value.isNull()) {
            return null;
        }
        if (value.isContainerNode()) {
            throw notAScalar(name);
        }
        String text = value.asText().strip();
        return text.isEmpty() ? null : text;
    }

    public String text(String name) {
        String text = optionalText(name);
        if (text == null) {
            throw missing(name);
        }
        return text;
    }

    public BigDecimal decimal(String name) {
        return Decimals.parse(name, text(name));
    }

    public @Nullable BigDecimal optionalDecimal(String name) {
        return has(name) ? decimal(name) : null;
    }

    /** Null also for zero, which venues send for no time. */
    public @Nullable Long optionalTimeMicros(String name) {
        return has(name) && !text(name).equals("0") ? timeMicros(name) : null;
    }

    /** The objects of a list. */
    public List<Fields> list(String name) {
        if (!object.path(name).isArray()) {
            throw missing(name);
        }
        return object.path(name).valueStream().map(Fields::new).toList();
    }

    public long whole(String name) {
        return Decimals.parseWhole(name, text(name));
    }

    public long timeMicros(String name) {
        return Times.parse(name, text(name));
    }
}
