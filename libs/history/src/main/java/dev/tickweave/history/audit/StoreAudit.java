package dev.tickweave.history.audit;

import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Looks for keys that a lake table holds twice, and compares each table with PostgreSQL row by row.
 *
 * @param retainedFromMicros per-record rows before this may have been trimmed from PostgreSQL
 */
record StoreAudit(Snapshot lake, @Nullable Connection warehouse, long retainedFromMicros, Findings findings) {
    void run() throws SQLException {
        for (Table table : lake.tables()) {
            if (table.key().isEmpty()) {
                continue;
            }
            WarehouseTable twin = twinOf(table);
            if (!table.is(Table.Trait.PARTITIONED)) {
                check(table, twin, null);
                continue;
            }
            NavigableSet<Long> days = lake.days(table);
            days.addAll(twin == null ? Set.of() : twin.days());
            for (long day : days) {
                check(table, twin, day);
            }
        }
    }

    private @Nullable WarehouseTable twinOf(Table table) throws SQLException {
        if (warehouse == null) {
            return null;
        }
        WarehouseTable twin = new WarehouseTable(warehouse, table);
        if (!twin.exists() && table.is(Table.Trait.WAREHOUSE)) {
            findings.differs(table.name(), "PostgreSQL has no such table");
        }
        return twin.exists() ? twin : null;
    }

    private void check(Table table, @Nullable WarehouseTable twin, @Nullable Long day) throws SQLException {
        Comparison comparison = twin == null ? null : new Comparison(twin);
        Map<String, Long> inLake = new HashMap<>();
        Set<String> trimmable = new HashSet<>();
        lake.read(table, day, row -> {
            String key = key(table, row);
            if (inLake.put(key, comparison == null ? 0 : comparison.digest(row)) != null) {
                findings.differs(table.name(), key + " is in the lake twice");
            }
            if (table.is(Table.Trait.PER_RECORD) && row.number(table.timeColumn()) < retainedFromMicros) {
                trimmable.add(key);
            }
        });
        if (twin == null || comparison == null) {
            return;
        }
        twin.read(day, row -> {
            String key = key(table, row);
            Long digest = inLake.remove(key);
            findings.checked("rows compared with PostgreSQL", 1);
            if (digest == null && !mayBeForming(table, row)) {
                findings.differs(table.name(), key + " is in PostgreSQL more often than in the lake");
            } else if (digest != null && digest != comparison.digest(row)) {
                findings.differs(table.name(), key + " is not the same in the lake and in PostgreSQL");
            }
        });
        inLake.keySet().stream()
                .filter(key -> !trimmable.contains(key))
                .sorted()
                .forEach(key -> findings.differs(table.name(), key + " is missing from PostgreSQL"));
    }

    /** Open windows are in PostgreSQL only. A rollup's row does not say whether it is one. */
    private static boolean mayBeForming(Table table, StoredRow row) {
        return table.equals(Tables.CANDLES) ? "open".equals(row.get("status")) : !Tables.ALL.contains(table);
    }

    private static String key(Table table, StoredRow row) {
        StringJoiner key = new StringJoiner(" ");
        for (String name : table.key()) {
            Object value = row.get(name);
            boolean time = table.columns().get(table.indexOf(name)).type() == ColumnType.TIMESTAMP;
            key.add(time && value instanceof Long micros ? Micros.toIso(micros) : String.valueOf(value));
        }
        return key.toString();
    }
}
