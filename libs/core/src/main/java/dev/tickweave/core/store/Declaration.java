package dev.tickweave.core.store;

import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A table in PostgreSQL's terms: the arguments of the function {@code tickweave_declare_table}. */
public record Declaration(Table table) {
    /** Users already have these columns of {@code enriched_trades}, with floating point and zoneless times. */
    private static final int INHERITED_COLUMNS = 9;

    public String sqlType(int column) {
        boolean inherited = column < INHERITED_COLUMNS && table.name().equals(Tables.ENRICHED_TRADES.name());
        return switch (table.columns().get(column).type()) {
            case TEXT -> "text";
            case LONG -> "int8";
            case DOUBLE -> "float8";
            case DECIMAL -> inherited ? "float8" : "numeric";
            case BOOLEAN -> "bool";
            case TIMESTAMP -> inherited ? "timestamp" : "timestamptz";
            case DATE -> "date";
            case JSON -> "jsonb";
            case TEXT_LIST -> "text[]";
        };
    }

    public String columnList() {
        return IntStream.range(0, table.columns().size())
                .mapToObj(i -> table.columns().get(i).name() + " " + sqlType(i))
                .collect(Collectors.joining(", "));
    }
}
