package dev.tickweave.history.audit;

import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.time.Micros;
import java.sql.Array;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A lake table's twin in PostgreSQL, read as the same kind of rows. */
final class WarehouseTable {
    private static final int FETCHED_ROWS = 10_000;

    private final Connection connection;
    private final Table table;
    private final Map<String, String> types = new LinkedHashMap<>();

    /** The connection must be in a transaction, in UTC. */
    WarehouseTable(Connection connection, Table table) throws SQLException {
        this.connection = connection;
        this.table = table;
        // Table and Column allow only plain lower-case names.
        String sql = "select attname, atttypid::regtype::text from pg_attribute where attrelid = to_regclass('\""
                + table.name() + "\"')";
        try (Statement statement = connection.createStatement();
                ResultSet columns = statement.executeQuery(sql)) {
            while (columns.next()) {
                types.put(columns.getString(1), columns.getString(2));
            }
        }
    }

    boolean exists() {
        return !types.isEmpty();
    }

    /** The lake's columns that are here too. */
    List<Column> columns() {
        return table.columns().stream()
                .filter(column -> types.containsKey(column.name()))
                .toList();
    }

    boolean isFloatingPoint(Column column) {
        return "double precision".equals(types.get(column.name()));
    }

    Set<Long> days() throws SQLException {
        Set<Long> days = new HashSet<>();
        try (Statement statement = connection.createStatement();
                ResultSet dates = statement.executeQuery("select distinct " + time() + "::date from " + rows())) {
            while (dates.next()) {
                days.add(Micros.startOf(dates.getObject(1, LocalDate.class)));
            }
        }
        return days;
    }

    void read(@Nullable Long day, Consumer<StoredRow> reader) throws SQLException {
        List<Column> columns = columns();
        Map<String, Integer> positions = new HashMap<>();
        columns.forEach(column -> positions.put(column.name(), positions.size()));
        String sql = "select " + columns.stream().map(WarehouseTable::select).collect(Collectors.joining(", "))
                + " from " + rows();
        if (day != null) {
            sql += " and " + time() + " >= '" + Micros.toDate(day) + "' and " + time() + " < '"
                    + Micros.toDate(day + Micros.DAY) + "'";
        }
        try (Statement statement = connection.createStatement()) {
            statement.setFetchSize(FETCHED_ROWS);
            try (ResultSet rows = statement.executeQuery(sql)) {
                while (rows.next()) {
                    @Nullable Object[] values = new Object[columns.size()];
                    for (int i = 0; i < values.length; i++) {
                        Object value = rows.getObject(i + 1);
                        values[i] = value instanceof Array list ? Arrays.asList((Object[]) list.getArray()) : value;
                    }
                    reader.accept(new StoredRow(positions, values));
                }
            }
        }
    }

    /** Rows with no key are a user's own, from before the table was adopted. */
    private String rows() {
        return '"' + table.name() + "\" where " + time() + " is not null"
                + (table.name().equals("enriched_trades") ? " and trade_id is not null" : "");
    }

    private String time() {
        return '"' + table.timeColumn() + '"';
    }

    private static String select(Column column) {
        String name = '"' + column.name() + '"';
        return switch (column.type()) {
            case TIMESTAMP -> "(extract(epoch from " + name + ") * 1000000)::int8";
            case JSON, DATE -> name + "::text";
            default -> name;
        };
    }
}
