package dev.tickweave.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.table.Column;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.LakeSettings;
import dev.tickweave.lake.RowFilter;
import dev.tickweave.lake.StoredTable;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Every row of a lake, by table and column, read in this JVM to save a launch for each table. */
record LakeRows(Map<String, List<Map<String, Object>>> tables) {
    static LakeRows read(Path lake) {
        return read(Map.of("LAKEHOUSE_PATH", lake.toString()));
    }

    static LakeRows read(Map<String, String> variables) {
        Map<String, List<Map<String, Object>>> tables = new TreeMap<>();
        try (LakeReader lake = LakeReader.open(LakeSettings.from(new Settings(variables)))) {
            for (String name : lake.tables()) {
                StoredTable table = lake.table(name).orElseThrow();
                List<Column> columns = table.declaration().columns();
                table.read(RowFilter.ALL, values -> {
                    Map<String, Object> row = new TreeMap<>();
                    IntStream.range(0, values.length)
                            .forEach(i -> row.put(columns.get(i).name(), values[i]));
                    tables.computeIfAbsent(name, unused -> new ArrayList<>()).add(row);
                });
            }
        }
        return new LakeRows(tables);
    }

    Stream<Map<String, Object>> rows(String table) {
        return tables.getOrDefault(table, List.of()).stream();
    }

    /** These columns of each row. */
    Stream<String> lines(String table, String... columns) {
        return rows(table).map(row -> line(Stream.of(columns).map(row::get)));
    }

    static String line(Stream<Object> values) {
        return values.map(value -> value instanceof BigDecimal number
                        ? number.stripTrailingZeros().toPlainString()
                        : String.valueOf(value))
                .collect(Collectors.joining(" "));
    }

    /** The same lines, as often each. A failure shows a few that are there too often (+) or too seldom (-). */
    static void assertSame(String what, Stream<String> actual, Stream<String> expected) {
        Map<String, Integer> surplus = new HashMap<>();
        actual.forEach(line -> surplus.merge(line, 1, Integer::sum));
        expected.forEach(line -> surplus.merge(line, -1, Integer::sum));
        surplus.values().removeIf(count -> count == 0);
        assertThat(new TreeMap<>(surplus).entrySet().stream().limit(10))
                .as("%d lines of %s differ", surplus.size(), what)
                .isEmpty();
    }
}
