package dev.tickweave.history.audit;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.json.StableId;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.ColumnType;
import java.math.BigDecimal;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reduces a row of either store to a number that is the same exactly when the values are, but for chance. */
final class Comparison {
    private final WarehouseTable twin;
    private final List<Column> columns;
    private String lastJson = "";
    private String lastCanonical = "";

    Comparison(WarehouseTable twin) {
        this.twin = twin;
        this.columns = twin.columns();
    }

    long digest(StoredRow row) {
        Object[] texts = columns.stream()
                .map(column -> text(column, row.get(column.name())))
                .toArray();
        return HexFormat.fromHexDigitsToLong(StableId.of(texts), 0, 16);
    }

    private String text(Column column, @Nullable Object value) {
        if (value == null) {
            return "\0null";
        }
        if (twin.isFloatingPoint(column)) {
            // Through text, as PostgreSQL was given it: before JDK 21, doubleValue can be off in the last bit.
            return Double.toString(Double.parseDouble(value.toString()) + 0.0);
        }
        if (column.type() != ColumnType.JSON) {
            return value instanceof BigDecimal decimal ? Decimals.toPlain(decimal) : value.toString();
        }
        if (!value.equals(lastJson)) {
            lastJson = value.toString();
            lastCanonical = canonical(Json.readStored(lastJson));
        }
        return lastCanonical;
    }

    /** PostgreSQL reorders an object's members and respells numbers. */
    private static String canonical(JsonNode json) {
        if (json.isObject()) {
            return json.propertyStream()
                    .map(member -> member.getKey() + ":" + canonical(member.getValue()))
                    .sorted()
                    .collect(Collectors.joining(",", "{", "}"));
        }
        if (json.isArray()) {
            return json.valueStream().map(Comparison::canonical).collect(Collectors.joining(",", "[", "]"));
        }
        return json.isNumber() ? Decimals.toPlain(json.decimalValue()) : json.toString();
    }
}
