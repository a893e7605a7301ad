package dev.tickweave.history.stores;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.lake.RowSource;
import java.math.BigDecimal;
import java.sql.Array;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A lake table's twin in PostgreSQL, read as the same kind of rows. Used by one thread. */
public final class WarehouseTable {
    private static final int FETCHED_ROWS = 10_000;

    private final Connection connection;
    private final Table table;
    private final Map<String, String> types = new HashMap<>();
    private final @Nullable Object[] lastValues;
    private final long[] lastHashes;

    /** The connection must be in a transaction, in UTC. */
    public WarehouseTable(Connection connection, Table table) {
        this.connection = connection;
        this.table = table;
        lastValues = new Object[table.columns().size()];
        lastHashes = new long[lastValues.length];
        // Table and Column allow only plain lower-case names.
        query(
                "select attname, atttypid::regtype::text from pg_attribute where attrelid = to_regclass('\""
                        + table.name() + "\"')",
                row -> types.put(row.getString(1), row.getString(2)));
    }

    public boolean exists() {
        return !types.isEmpty();
    }

    /** Only {@link Stores#UNDATED}, for a table that has no partitions in the lake. */
    public Set<Long> days() {
        if (!table.is(Table.Trait.PARTITIONED)) {
            return Set.of(Stores.UNDATED);
        }
        Set<Long> days = new HashSet<>();
        query(
                "select distinct " + time() + "::date from " + ownRows(),
                row -> days.add(Micros.startOf(row.getObject(1, LocalDate.class))));
        return days;
    }

    /** A day's rows, in the table's columns. A column that PostgreSQL lacks is null. */
    public RowSource rows(long day) {
        List<Column> columns = table.columns();
        String sql = "select " + columns.stream().map(this::select).collect(Collectors.joining(", ")) + " from "
                + ownRows() + (day == Stores.UNDATED ? "" : between(table, day, day + Micros.DAY));
        return each -> query(sql, found -> {
            @Nullable Object[] row = new Object[columns.size()];
            for (int i = 0; i < row.length; i++) {
                Object value = found.getObject(i + 1);
                row[i] = value == null ? null : asInLake(columns.get(i).type(), value);
            }
            each.accept(row);
        });
    }

    /** Reduces a row of either store to a number that is the same exactly when the values are, but for chance. */
    public long digest(@Nullable Object[] row) {
        long hash = 0;
        for (int i = 0; i < lastValues.length; i++) {
            Object value = row[i];
            if (!Objects.equals(value, lastValues[i])) {
                lastValues[i] = value;
                lastHashes[i] = Fingerprint.hash(
                        value == null ? null : comparable(table.columns().get(i), value));
            }
            hash = Fingerprint.mix(hash + lastHashes[i]);
        }
        return hash;
    }

    /** Whether a row may be of a window that is still open, and so in PostgreSQL only. A rollup's row does not say. */
    public static boolean mayBeForming(Table table, @Nullable Object[] row) {
        return table.equals(Tables.CANDLES) ? "open".equals(row[table.indexOf("status")]) : !Tables.ALL.contains(table);
    }

    /** Tells the rows that retention has not trimmed, if it keeps those from this time on. */
    public static Predicate<@Nullable Object[]> retained(Table table, long fromMicros) {
        int time = table.indexOf(table.timeColumn());
        return table.is(Table.Trait.PER_RECORD)
                ? row -> row[time] instanceof Long micros && micros >= fromMicros
                : row -> true;
    }

    /** A literal takes its column's type, so this is right for times with a zone and without. */
    static String between(Table table, long fromMicros, long toMicros) {
        return " and \"%1$s\" >= '%2$s' and \"%1$s\" < '%3$s'"
                .formatted(table.timeColumn(), Micros.toIso(fromMicros), Micros.toIso(toMicros));
    }

    private @Nullable Object comparable(Column column, Object value) {
        String type = types.get(column.name());
        if (type == null) {
            return null;
        }
        if (type.equals("double precision")) {
            // Through text, as PostgreSQL was given it: before JDK 21, doubleValue can be off in the last bit.
            return value instanceof Double ? value : Double.valueOf(value.toString());
        }
        return column.type() == ColumnType.JSON ? canonical(Json.readStored((String) value)) : value;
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
            return json.valueStream().map(WarehouseTable::canonical).collect(Collectors.joining(",", "[", "]"));
        }
        return json.isNumber() ? Decimals.toPlain(json.decimalValue()) : json.toString();
    }

    private static Object asInLake(ColumnType type, Object value) throws SQLException {
        if (value instanceof Array list) {
            return Arrays.asList((Object[]) list.getArray());
        }
        if (type == ColumnType.DECIMAL && value instanceof Double real && Double.isFinite(real)) {
            return BigDecimal.valueOf(real);
        }
        return type == ColumnType.DATE ? LocalDate.parse((String) value) : value;
    }

    /** Rows with no key are a user's own, from before the table was adopted. */
    private String ownRows() {
        return '"' + table.name() + "\" where " + time() + " is not null"
                + (table.name().equals("enriched_trades") ? " and trade_id is not null" : "");
    }

    private String time() {
        return '"' + table.timeColumn() + '"';
    }

    private String select(Column column) {
        String name = '"' + column.name() + '"';
        if (!types.containsKey(column.name())) {
            return "null";
        }
        return switch (column.type()) {
            case TIMESTAMP -> "(extract(epoch from " + name + ") * 1000000)::int8";
            case JSON, DATE -> name + "::text";
            default -> name;
        };
    }

    private interface ResultReader {
        void read(ResultSet row) throws SQLException;
    }

    private void query(String sql, ResultReader reader) {
        WarehouseEditor.attempt("read " + table.name(), () -> {
            try (Statement statement = connection.createStatement()) {
                statement.setFetchSize(FETCHED_ROWS);
                try (ResultSet rows = statement.executeQuery(sql)) {
                    while (rows.next()) {
                        reader.read(rows);
                    }
                }
            }
        });
    }
}
