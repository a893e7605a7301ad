package dev.tickweave.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The tables as a store would hold them, built from the batches on the table topics. */
public final class Rows {
    private final Map<String, Map<Object, Map<String, Object>>> tables = new HashMap<>();
    private final List<Map<String, Object>> forming = new ArrayList<>();

    /** Fails if a table that gets each key once gets one twice. */
    public void add(byte[] bytes) {
        RowBatch batch = RowBatch.decode(bytes);
        Table table = batch.table();
        Map<Object, Map<String, Object>> rows = tables.computeIfAbsent(table.name(), name -> new LinkedHashMap<>());
        for (int i = 0; i < batch.size(); i++) {
            Map<String, Object> row = new LinkedHashMap<>();
            for (Column column : table.columns()) {
                Object value = batch.get(i, column.name());
                row.put(column.name(), value instanceof BigDecimal decimal ? Decimals.toPlain(decimal) : value);
            }
            if (batch.forming()) {
                forming.add(row);
                continue;
            }
            Object key = table.key().isEmpty()
                    ? rows.size()
                    : table.key().stream().map(row::get).toList();
            if (rows.put(key, row) != null && !table.is(Table.Trait.REVISED)) {
                throw new AssertionError(table.name() + " got " + key + " twice");
            }
        }
    }

    public void clear(Table table) {
        tables.remove(table.name());
    }

    /** Decimals are given as plain text. */
    public List<Map<String, Object>> of(Table table) {
        return List.copyOf(tables.getOrDefault(table.name(), Map.of()).values());
    }

    /** Some columns of each row, joined by spaces. */
    public List<String> of(Table table, String columns) {
        return show(of(table).stream(), columns);
    }

    /** Some columns of the candles of one width, in time order. */
    public List<String> candles(String width, String columns) {
        return show(
                of(Tables.CANDLES).stream()
                        .filter(row -> row.get("width").equals(width))
                        .sorted(Comparator.comparing(row -> (Long) row.get("window_start"))),
                columns);
    }

    public List<String> forming(String columns) {
        return show(forming.stream(), columns);
    }

    private static List<String> show(Stream<Map<String, Object>> rows, String columns) {
        return rows.map(row -> Arrays.stream(columns.split(" "))
                        .peek(column -> assertThat(row).containsKey(column))
                        .map(column -> String.valueOf(row.get(column)))
                        .collect(Collectors.joining(" ")))
                .toList();
    }
}
