package dev.tickweave.core.table;

/** A named, typed column. Any column outside a table's key may hold nulls. */
public record Column(String name, ColumnType type) {
    public Column {
        Table.requireName("column", name);
    }
}
