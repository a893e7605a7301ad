package dev.tickweave.core.json;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.time.Times;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** Typed fields of one JSON object. A null, absent or blank field is missing; a wrong one is refused by name. */
public record Fields(JsonNode object) {
    public static Fields of(byte @Nullable [] record) {
        return new Fields(Json.readObject(record));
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

    public long whole(String name) {
        return Decimals.parseWhole(name, text(name));
    }

    public long timeMicros(String name) {
        return Times.parse(name, text(name));
    }
}
