package dev.tickweave.rules.rollups.declaration;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.json.Labels;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.time.Times;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * A field of a declared stream.
 *
 * @param name its column's name
 * @param key its name in a record
 */
public record Field(
        String name,
        String key,
        FieldType type,
        boolean required,
        @Nullable BigDecimal min,
        @Nullable BigDecimal max) {

    /** The field's value in a record, or a {@link RefusedException} that says what is wrong with it. */
    public @Nullable Object read(Fields record) {
        JsonNode given = record.object().get(key);
        if (type == FieldType.TEXT && given != null && given.isTextual()) {
            // As in SQL, empty text is a value, and spaces count.
            return given.textValue();
        }
        if (given != null && given.isIntegralNumber() && given.canConvertToLong() && min == null && max == null) {
            // Most ids and times are such numbers, and need no parsing of text.
            if (type == FieldType.INTEGER) {
                return given.longValue();
            }
            if (type == FieldType.TIMESTAMP) {
                return Times.fromEpoch(key, given.longValue());
            }
        }
        String text = required ? record.text(key) : record.optionalText(key);
        if (text == null) {
            return null;
        }
        Object value = type.parse(key, text);
        if (min != null && FieldType.exact(value).compareTo(min) < 0) {
            throw Refusal.OUT_OF_RANGE.because(key + " " + text + " is below the minimum of " + min.toPlainString());
        }
        if (max != null && FieldType.exact(value).compareTo(max) > 0) {
            throw Refusal.OUT_OF_RANGE.because(key + " " + text + " is above the maximum of " + max.toPlainString());
        }
        return value;
    }

    boolean hasRules() {
        return required || min != null || max != null;
    }

    String definition() {
        return name + " " + Labels.of(type) + (key.equals(name) ? "" : " from " + key) + (required ? " required" : "")
                + (min == null ? "" : " min " + Decimals.toPlain(min))
                + (max == null ? "" : " max " + Decimals.toPlain(max));
    }
}
