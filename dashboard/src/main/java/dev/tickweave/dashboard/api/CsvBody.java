package dev.tickweave.dashboard.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.table.CsvCell;
import dev.tickweave.dashboard.warehouse.Rows;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Rows as CSV, with a header. Lists and objects are written as JSON. */
final class CsvBody {
    private CsvBody() {}

    static String of(Rows rows) {
        StringBuilder csv = new StringBuilder(String.join(",", rows.columns())).append("\r\n");
        for (ObjectNode row : rows.list()) {
            StringJoiner line = new StringJoiner(",", "", "\r\n");
            rows.columns().forEach(column -> line.add(CsvCell.of(text(row.path(column)))));
            csv.append(line);
        }
        return csv.toString();
    }

    private static @Nullable String text(JsonNode value) {
        if (value.isNull()) {
            return null;
        }
        if (value.isNumber()) {
            return value.decimalValue().toPlainString();
        }
        return value.isTextual() ? value.asText() : Json.toText(value);
    }
}
