package dev.tickweave.sparkcheck;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.stream.IntStream;

/** Rows from any reader in one form, so that they can be compared. */
final class Values {
    private Values() {}

    /** Takes a row of a batch's value classes. Decimals lose their trailing zeros, and JSON becomes a tree. */
    static List<Object> comparable(Table table, Object... row) {
        return IntStream.range(0, row.length)
                .mapToObj(i -> {
                    if (row[i] instanceof String text && table.columns().get(i).type() == ColumnType.JSON) {
                        return Json.readObject(text.getBytes(UTF_8));
                    }
                    return row[i] instanceof BigDecimal decimal ? decimal.stripTrailingZeros() : row[i];
                })
                .toList();
    }

    static List<Object> ofJson(Table table, JsonNode row) {
        return comparable(
                table,
                table.columns().stream()
                        .map(column -> value(column.type(), row.path(column.name())))
                        .toArray());
    }

    private static Object value(ColumnType type, JsonNode value) {
        if (value.isNull() || value.isMissingNode()) {
            return null;
        }
        return switch (type) {
            case TEXT -> value.textValue();
            case JSON -> value.isTextual() ? value.textValue() : value.toString();
            case LONG -> Long.valueOf(value.asText());
            case DOUBLE -> Double.valueOf(value.asText());
            case DECIMAL -> new BigDecimal(value.asText());
            case BOOLEAN -> value.booleanValue();
            case TIMESTAMP -> micros(value.textValue());
            case DATE -> LocalDate.parse(value.textValue());
            case TEXT_LIST -> value.valueStream().map(JsonNode::textValue).toList();
        };
    }

    /** PostgreSQL prints no offset for the columns that hold UTC without saying so. */
    private static long micros(String time) {
        boolean hasOffset = time.endsWith("Z") || time.contains("+") || time.lastIndexOf('-') > time.indexOf('T');
        return Micros.of(OffsetDateTime.parse(hasOffset ? time : time + "Z").toInstant());
    }
}
