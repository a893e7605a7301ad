package dev.tickweave.core.macro;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.json.Labels;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** Macro values as {@code fred_topic} holds them. */
public final class MacroJson {
    private MacroJson() {}

    /** Reads a record, or throws a {@link RefusedException} that says what is wrong with it. */
    public static MacroValue read(byte @Nullable [] record) {
        Fields fields = Fields.of(record);
        String indicator = fields.text("indicator");
        BigDecimal value = fields.decimal("value");
        LocalDate date = Micros.toDate(fields.timeMicros("date"));
        Frequency frequency = Frequency.parse(fields.text("frequency"));
        if (!fields.has("known_at")) {
            return MacroValue.estimated(indicator, date, value, frequency);
        }
        return new MacroValue(
                indicator,
                date,
                value,
                frequency,
                fields.timeMicros("known_at"),
                fields.has("known_by")
                        ? Labels.parse("known_by", fields.text("known_by"), KnownBy.values())
                        : KnownBy.SIGHTING,
                fields.has("seen_at") ? fields.timeMicros("seen_at") : null);
    }

    public static byte[] toBytes(MacroValue macro) {
        ObjectNode json = Json.object()
                .put("indicator", macro.indicator())
                .put("value", macro.value())
                .put("date", macro.date().toString())
                .put("frequency", Labels.of(macro.frequency()))
                .put("known_at", Micros.toIso(macro.knownMicros()))
                .put("known_by", Labels.of(macro.knownBy()));
        Long seen = macro.seenMicros();
        if (seen != null) {
            json.put("seen_at", Micros.toIso(seen));
        }
        return Json.toBytes(json);
    }
}
