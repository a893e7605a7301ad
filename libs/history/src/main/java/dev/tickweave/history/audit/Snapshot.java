package dev.tickweave.history.audit;

import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.stores.Stores;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.RowFilter;
import dev.tickweave.lake.RowSource;
import dev.tickweave.lake.StoredTable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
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

    /** The start of each day on which any of these tables has a row, or {@link Stores#UNDATED}. */
    NavigableSet<Long> days(Table... of) {
        NavigableSet<Long> days = new TreeSet<>();
        for (Table table : of) {
            if (table.is(Table.Trait.PARTITIONED)) {
                times(table, time -> days.add(Micros.floor(time, Micros.DAY)));
            } else {
                days.add(Stores.UNDATED);
            }
        }
        return days;
    }

    /** The first day whose trades the lake's retention has left. */
    long retainedFromMicros() {
        return tables.values().stream()
                .flatMap(table -> table.retainedFrom().stream())
                .mapToLong(Micros::startOf)
                .max()
                .orElse(Long.MIN_VALUE);
    }

    long count(Table table) {
        LongAdder rows = new LongAdder();
        times(table, time -> rows.increment());
        return rows.sum();
    }

    /** A day's rows, in the declaration's columns. */
    RowSource rows(Table table, long day) {
        StoredTable stored = tables.get(table.name());
        RowFilter filter = day == Stores.UNDATED ? RowFilter.ALL : new RowFilter(null, day, day + Micros.DAY);
        List<String> names = table.columns().stream().map(Column::name).toList();
        return stored == null ? each -> {} : each -> stored.select(names, filter, table.timeColumn(), each);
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

    private void times(Table table, LongConsumer each) {
        StoredTable stored = tables.get(table.name());
        if (stored != null) {
            stored.select(
                    List.of(table.timeColumn()),
                    RowFilter.ALL,
                    table.timeColumn(),
                    row -> each.accept(row[0] instanceof Long time ? time : 0));
        }
    }
}
