package dev.tickweave.lake;

import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.core.table.RowBatchBuilder;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.time.Micros;
import dev.tickweave.lake.objects.DiskStore;
import dev.tickweave.lake.parquet.RowBlock;
import dev.tickweave.lake.parquet.RowFileReader;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Tables and rows for the lake's tests, and the lake's answer in a form that can be compared. */
final class Rows {
    static final long NOON = Micros.of(Instant.parse("2024-03-01T12:00:00Z"));

    static final Table EVERY_TYPE = new Table(
            "every_type",
            List.of(
                    new Column("id", ColumnType.LONG),
                    new Column("at", ColumnType.TIMESTAMP),
                    new Column("symbol", ColumnType.TEXT),
                    new Column("price", ColumnType.DECIMAL),
                    new Column("score", ColumnType.DOUBLE),
                    new Column("flag", ColumnType.BOOLEAN),
                    new Column("day", ColumnType.DATE),
                    new Column("detail", ColumnType.JSON),
                    new Column("tags", ColumnType.TEXT_LIST)),
            List.of("id"),
            "at",
            Set.of(Table.Trait.LAKE, Table.Trait.PARTITIONED));

    static final Table TICKS = table("ticks", List.of(), Table.Trait.PARTITIONED);
    static final Table BARS = table("bars", List.of(), Table.Trait.PARTITIONED, Table.Trait.REVISED);

    private Rows() {}

    /** Rows of id, time and text, and then any other columns. */
    static Table table(String name, List<Column> more, Table.Trait... traits) {
        List<Column> columns = new ArrayList<>(List.of(
                new Column("id", ColumnType.LONG),
                new Column("at", ColumnType.TIMESTAMP),
                new Column("symbol", ColumnType.TEXT)));
        columns.addAll(more);
        return new Table(name, columns, List.of("id"), "at", EnumSet.of(Table.Trait.LAKE, traits));
    }

    static List<Object> row(Object... values) {
        return Arrays.stream(values)
                .map(value -> value instanceof BigDecimal decimal ? decimal.stripTrailingZeros() : value)
                .toList();
    }

    static List<Object> tick(long id) {
        return row(id, NOON + id, "BTCUSDT");
    }

    static List<List<Object>> ticks(long from, long to) {
        return LongStream.range(from, to).mapToObj(Rows::tick).toList();
    }

    static RowBatch batch(Table table, List<List<Object>> rows) {
        RowBatchBuilder builder = new RowBatchBuilder(table);
        rows.forEach(row -> builder.add(row.toArray()));
        return RowBatch.decode(builder.toBytes());
    }

    static LakeSettings onDisk(Path folder) {
        return LakeSettings.from(new Settings(Map.of()), folder);
    }

    static List<List<Object>> read(LakeSettings settings, Table table) {
        return read(settings, table, RowFilter.ALL);
    }

    static List<List<Object>> read(LakeSettings settings, Table table, RowFilter filter) {
        List<List<Object>> rows = new ArrayList<>();
        try (LakeReader reader = LakeReader.open(settings)) {
            reader.table(table.name()).orElseThrow().read(filter, values -> rows.add(row(values)));
        }
        return rows;
    }

    /** What a program sees that knows of no log. */
    static List<List<Object>> readEveryFile(Path lake, Table table) throws IOException {
        List<List<Object>> rows = new ArrayList<>();
        for (Path file : files(lake.resolve(table.name()), ".parquet")) {
            String key = lake.relativize(file).toString();
            try (RowFileReader reader =
                    new RowFileReader(new DiskStore(lake), key, Files.size(file), table.columns())) {
                for (RowBlock block = reader.next(); block != null; block = reader.next()) {
                    for (int row = 0; row < block.size(); row++) {
                        rows.add(row(block.row(row)));
                    }
                }
            }
        }
        return rows;
    }

    static StoredTable describe(LakeSettings settings, Table table) {
        try (LakeReader reader = LakeReader.open(settings)) {
            return reader.table(table.name()).orElseThrow();
        }
    }

    static List<Path> files(Path folder, String ending) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(file -> file.toString().endsWith(ending)).sorted().toList();
        }
    }
}
