package dev.tickweave.cli.output;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A column of a result. Unlike a stored column, it can have any name. */
public record ResultColumn(String name, ColumnType type) {
    public static List<ResultColumn> of(Table table) {
        return table.columns().stream()
                .map(column -> new ResultColumn(column.name(), column.type()))
                .toList();
    }

    /** Null for a value that is absent, as is a double that is not finite. */
    @Nullable
    String text(@Nullable Object value) {
        if (value == null) {
            return null;
        }
        return switch (type) {
            case TEXT, JSON, LONG, BOOLEAN, DATE -> value.toString();
            case TIMESTAMP -> Micros.toIso((Long) value);
            case DECIMAL -> Decimals.toPlain((BigDecimal) value);
            case DOUBLE ->
                Double.isFinite((Double) value) ? Decimals.toPlain(BigDecimal.valueOf((Double) value)) : null;
            case TEXT_LIST -> {
                ArrayNode items = Json.MAPPER.createArrayNode();
                ((List<?>) value).forEach(item -> items.add((String) item));
                yield Json.toText(items);
            }
        };
    }

    boolean isNumber() {
        return type == ColumnType.LONG || type == ColumnType.DOUBLE || type == ColumnType.DECIMAL;
    }

    boolean holdsUsersText() {
        return type == ColumnType.TEXT || type == ColumnType.JSON || type == ColumnType.TEXT_LIST;
    }
}
