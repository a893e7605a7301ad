package dev.tickweave.cli.sql;

import dev.tickweave.cli.duckdb.DuckDb;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.LocalFile;
import dev.tickweave.lake.RowFilter;
import dev.tickweave.lake.StoredTable;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedSet;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The lake's tables as DuckDB views, each over the files of one version. The schema {@code exact} has the stored types.
 * The default one has doubles for decimals, since the product of two {@code decimal(38,18)} overflows above 100.
 */
final class LakeViews {
    private final QueryText query;
    private final RowFilter days;
    private final SortedSet<String> names = new TreeSet<>();
    private final Map<String, Table> declarations = new TreeMap<>();
    private final Map<String, StoredTable> versions = new TreeMap<>();

    /** Takes the versions now. A built-in table that has had no row yet is empty. */
    LakeViews(LakeReader lake, QueryText query, RowFilter days) {
        this.query = query;
        this.days = days;
        for (Table table : Tables.ALL) {
            if (table.is(Table.Trait.LAKE)) {
                names.add(table.name());
                declarations.put(table.name(), table);
            }
        }
        names.addAll(lake.tables());
        for (String name : names) {
            if (query.mentions(name) || query.listsTables()) {
                lake.table(name).ifPresent(version -> {
                    versions.put(name, version);
                    declarations.put(name, version.declaration());
                });
            } else {
                declarations.remove(name);
            }
        }
    }

    SortedSet<String> names() {
        return names;
    }

    /** Returns the paths and patterns that the views read. */
    List<String> create(DuckDb duck, Terminal terminal) throws SQLException {
        List<String> paths = new ArrayList<>();
        duck.execute("create schema exact; create schema internal");
        for (Table table : declarations.values()) {
            List<LocalFile> files = files(table, duck.scratch(), terminal);
            files.forEach(file -> paths.addAll(List.of(file.path().toString(), pattern(file))));
            String rows = storedRows(table, files);
            if (table.name().equals(Tables.CANDLES.name())) {
                rows = BuiltCandles.addTo(rows, query, duck);
            }
            String name = DuckDb.identifier(table.name());
            duck.execute("create view exact." + name + " as select " + columns(table, LakeViews::exact) + " from ("
                    + rows + ")" + withinDays(table));
            duck.execute(
                    "create view " + name + " as select " + columns(table, LakeViews::inexact) + " from exact." + name);
        }
        return paths;
    }

    /** A table that is only being listed needs no rows. */
    private List<LocalFile> files(Table table, Path spare, Terminal terminal) {
        StoredTable version = versions.get(table.name());
        if (version == null || !query.mentions(table.name())) {
            return List.of();
        }
        return version.localFiles(
                table.is(Table.Trait.PARTITIONED) ? days : RowFilter.ALL,
                spare,
                share -> terminal.progress(() -> "Downloading " + table.name() + ": " + (int) (100 * share) + "%"));
    }

    /** Matching columns by name opens every file beforehand, so only the files that may lack one are read that way. */
    private static String storedRows(Table table, List<LocalFile> files) {
        StringJoiner union = new StringJoiner(" union all by name ");
        union.add("select " + columns(table, column -> "null::" + storedType(column)) + " where false");
        files.stream()
                .collect(Collectors.groupingBy(LocalFile::hasEveryColumn, TreeMap::new, Collectors.toList()))
                .forEach((uniform, group) -> union.add("select * from read_parquet(["
                        + group.stream()
                                .map(LakeViews::pattern)
                                .map(DuckDb::literal)
                                .collect(Collectors.joining(", "))
                        + "], hive_partitioning = " + table.is(Table.Trait.PARTITIONED)
                        + ", union_by_name = " + !uniform + ")"));
        return union.toString();
    }

    private String withinDays(Table table) {
        if (!table.is(Table.Trait.PARTITIONED) || days.equals(RowFilter.ALL)) {
            return "";
        }
        String time = "epoch_us(" + DuckDb.identifier(table.timeColumn()) + ")";
        return " where " + time + " >= " + Objects.requireNonNullElse(days.fromMicros(), Long.MIN_VALUE) + " and "
                + time + " < " + Objects.requireNonNullElse(days.toMicros(), Long.MAX_VALUE);
    }

    private static String columns(Table table, Function<Column, String> value) {
        List<Column> columns = new ArrayList<>(table.columns());
        if (table.is(Table.Trait.PARTITIONED)) {
            columns.add(new Column(Table.EVENT_DATE, ColumnType.DATE));
        }
        return columns.stream()
                .map(column -> value.apply(column) + " as " + DuckDb.identifier(column.name()))
                .collect(Collectors.joining(", "));
    }

    private static String storedType(Column column) {
        return DuckDb.typeOf(column.type() == ColumnType.JSON ? ColumnType.TEXT : column.type());
    }

    private static String exact(Column column) {
        return DuckDb.identifier(column.name()) + (column.type() == ColumnType.JSON ? "::json" : "");
    }

    /** A direct cast often misses the nearest double, and then {@code price = 4102.44} finds nothing. */
    private static String inexact(Column column) {
        return DuckDb.identifier(column.name()) + (column.type() == ColumnType.DECIMAL ? "::varchar::double" : "");
    }

    /** DuckDB takes each path for a glob. */
    private static String pattern(LocalFile file) {
        return file.path().toString().replaceAll("[\\[*?]", "[$0]");
    }
}
