package dev.tickweave.history.audit;

import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.RowFilter;
import dev.tickweave.lake.StoredTable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One version of each lake table. Large tables are read a day at a time, which bounds the audit's memory. */
final class Snapshot {
    private final Map<String, StoredTable> tables = new TreeMap<>();

    Snapshot(LakeReader lake) {
        lake.tables().forEach(name -> lake.table(name).ifPresent(table -> tables.put(name, table)));
    }

    /** The built-in tables, whether or not the lake has them, and then its others. */
    List<Table> tables() {
        Map<String, Table> all = new LinkedHashMap<>();
        Tables.ALL.stream().filter(table -> table.is(Table.Trait.LAKE)).forEach(table -> all.put(table.name(), table));
        tables.forEach((name, stored) -> all.putIfAbsent(name, stored.declaration()));
        return List.copyOf(all.values());
    }

    /** The start of each day on which any of these tables has a row. */
    NavigableSet<Long> days(Table... of) {
        NavigableSet<Long> days = new TreeSet<>();
        for (Table table : of) {
            read(table, null, row -> days.add(Micros.floor(row.number(table.timeColumn()), Micros.DAY)));
        }
        return days;
    }

    /** The rows of the day that starts at {@code day}, or all of them if that is null. */
    void read(Table table, @Nullable Long day, Consumer<StoredRow> reader) {
        StoredTable stored = tables.get(table.name());
        if (stored == null) {
            return;
        }
        Map<String, Integer> positions = new HashMap<>();
        stored.declaration().columns().forEach(column -> positions.put(column.name(), positions.size()));
        stored.read(
                new RowFilter(null, day, day == null ? null : day + Micros.DAY),
                values -> reader.accept(new StoredRow(positions, values)));
    }
}
