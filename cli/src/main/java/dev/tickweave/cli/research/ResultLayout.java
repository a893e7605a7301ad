package dev.tickweave.cli.research;

import dev.tickweave.cli.output.ResultColumn;
import dev.tickweave.core.table.ColumnType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** The columns of a result, each declared beside the way to get its value from a {@code T}. */
final class ResultLayout<T> {
    private final List<ResultColumn> columns = new ArrayList<>();
    private final List<Function<T, Object>> getters = new ArrayList<>();

    ResultLayout<T> add(String name, ColumnType type, Function<T, Object> value) {
        columns.add(new ResultColumn(name, type));
        getters.add(value);
        return this;
    }

    ResultLayout<T> text(String name, Function<T, String> value) {
        return add(name, ColumnType.TEXT, value::apply);
    }

    /** NaN is written as an absent value. */
    ResultLayout<T> number(String name, ToDoubleFunction<T> value) {
        return add(name, ColumnType.DOUBLE, value::applyAsDouble);
    }

    List<ResultColumn> columns() {
        return List.copyOf(columns);
    }

    Object[] values(T row) {
        return getters.stream().map(getter -> getter.apply(row)).toArray();
    }
}
