package dev.tickweave.history.audit;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A row of a lake table, read by column name. */
final class StoredRow {
    private final Map<String, Integer> positions;
    private final @Nullable Object[] values;

    StoredRow(Map<String, Integer> positions, @Nullable Object[] values) {
        this.positions = positions;
        this.values = values;
    }

    @Nullable
    Object get(String column) {
        Integer position = positions.get(column);
        return position == null ? null : values[position];
    }

    long number(String column) {
        return (Long) requireNonNull(get(column), column);
    }

    BigDecimal decimal(String column) {
        return (BigDecimal) requireNonNull(get(column), column);
    }

    String instrument() {
        return get("venue") + " " + get("symbol");
    }
}
