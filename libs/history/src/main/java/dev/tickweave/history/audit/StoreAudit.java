package dev.tickweave.history.audit;

import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.stores.RowKeys;
import dev.tickweave.history.stores.WarehouseTable;
import dev.tickweave.lake.RowSource;
import java.sql.Connection;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Counts each table's rows, looks for keys that it holds twice, and compares it with PostgreSQL row by row.
 *
 * @param retainedFromMicros per-record rows before this may have been trimmed from PostgreSQL
 */
record StoreAudit(Snapshot lake, @Nullable Connection warehouse, long retainedFromMicros, Findings findings) {
    void run() {
        for (Table table : lake.tables()) {
            findings.rows().put(table.name(), lake.count(table));
            if (table.key().isEmpty()) {
                continue;
            }
            WarehouseTable twin = twinOf(table);
            NavigableSet<Long> days = lake.days(table);
            days.addAll(twin == null ? Set.of() : twin.days());
            days.removeIf(day -> table.is(Table.Trait.PER_RECORD) && day < lake.retainedFromMicros());
            days.forEach(day -> check(table, twin, day));
        }
    }

    private @Nullable WarehouseTable twinOf(Table table) {
        if (warehouse == null) {
            return null;
        }
        WarehouseTable twin = new WarehouseTable(warehouse, table);
        if (!twin.exists() && table.is(Table.Trait.WAREHOUSE)) {
            findings.differs(table.name(), "PostgreSQL has no such table");
        }
        return twin.exists() ? twin : null;
    }

    private void check(Table table, @Nullable WarehouseTable twin, long day) {
        RowKeys keys = new RowKeys(table);
        RowSource rows = lake.rows(table, day);
        Map<Long, Long> inLake = new HashMap<>();
        rows.forEach(row -> {
            if (inLake.put(keys.of(row), twin == null ? 0 : twin.digest(row)) != null) {
                findings.differs(table.name(), name(table, row) + " is in the lake twice");
            }
        });
        if (twin == null) {
            return;
        }
        twin.rows(day).forEach(row -> {
            Long digest = inLake.remove(keys.of(row));
            findings.checked("rows compared with PostgreSQL", 1);
            if (digest == null && !WarehouseTable.mayBeForming(table, row)) {
                findings.differs(table.name(), name(table, row) + " is in PostgreSQL more often than in the lake");
            } else if (digest != null && digest != twin.digest(row)) {
                findings.differs(table.name(), name(table, row) + " is not the same in the lake and in PostgreSQL");
            }
        });
        if (!inLake.isEmpty()) {
            rows.filter(WarehouseTable.retained(table, retainedFromMicros))
                    .filter(row -> inLake.remove(keys.of(row)) != null)
                    .forEach(row -> findings.differs(table.name(), name(table, row) + " is missing from PostgreSQL"));
        }
    }

    private static String name(Table table, @Nullable Object[] row) {
        StringJoiner key = new StringJoiner(" ");
        for (String name : table.key()) {
            Object value = row[table.indexOf(name)];
            boolean time = table.columns().get(table.indexOf(name)).type() == ColumnType.TIMESTAMP;
            key.add(time && value instanceof Long micros ? Micros.toIso(micros) : String.valueOf(value));
        }
        return key.toString();
    }
}
