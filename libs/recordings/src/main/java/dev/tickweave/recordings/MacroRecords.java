package dev.tickweave.recordings;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Labels;
import dev.tickweave.core.macro.KnownBy;
import dev.tickweave.recordings.macro.Units;
import dev.tickweave.recordings.text.CsvTable;
import dev.tickweave.recordings.text.Text;
import java.util.Set;

/** Puts what a file's macro record says beyond the fields of {@code fred_topic} into those fields. */
final class MacroRecords {
    /** The column of the {@code macro} table, which marks a row of our own export. */
    static final String ESTIMATED = "estimated";

    private static final Set<String> FIELDS =
            Set.of("indicator", "date", "value", "frequency", "known_at", "known_by", "seen_at", ESTIMATED);

    private MacroRecords() {}

    static boolean isExported(JsonNode record) {
        return CsvTable.isFlag(record.path(ESTIMATED).asText()) && record.hasNonNull("known_at");
    }

    static JsonNode inTopicForm(JsonNode record, Text text) {
        if (!(record instanceof ObjectNode written) || !record.path("indicator").isTextual()) {
            return record;
        }
        ObjectNode changed = written.deepCopy();
        written.properties().forEach(field -> {
            String value = field.getValue().asText();
            if (ObservationRows.fieldFor(field.getKey()).equals(ObservationRows.UNITS)
                    && Units.named(value).isPresent()) {
                changed.put(
                        "indicator", Units.seriesIn(written.path("indicator").asText(), value));
            } else if (!FIELDS.contains(field.getKey())) {
                ObservationRows.unused(text, field.getKey());
            }
        });
        if (isExported(record) && !record.has("known_by")) {
            // A sighting would be judged again against its neighbours, in whatever order they were exported.
            boolean estimated = CsvTable.isTrue(record.path(ESTIMATED).asText());
            changed.put("known_by", Labels.of(estimated ? KnownBy.ESTIMATE : KnownBy.RELEASE));
        }
        return changed;
    }
}
