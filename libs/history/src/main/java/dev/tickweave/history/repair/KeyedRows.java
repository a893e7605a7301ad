package dev.tickweave.history.repair;

import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.Table;
import dev.tickweave.history.stores.DayProgress;
import dev.tickweave.history.stores.RowKeys;
import dev.tickweave.history.stores.RowSpool;
import dev.tickweave.history.stores.Stores;
import dev.tickweave.lake.RowSource;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Mends a table that is a record of its own: one row for each key that either store has. */
record KeyedRows(Stores stores, Table table) {
    void mend(DayProgress progress) {
        NavigableSet<Long> days = stores.days(table);
        days.addAll(stores.warehouseDays(table));
        progress.forEach("Mending " + table.name(), days, this::mend);
    }

    private void mend(long day) {
        RowKeys keys = new RowKeys(table);
        ToLongFunction<@Nullable Object[]> seniority = seniority();
        RowSource stored = stores.rows(table, day);
        Map<Long, Long> best = new HashMap<>();
        stored.forEach(row -> best.merge(keys.of(row), seniority.applyAsLong(row), Math::min));
        try (RowSpool onlyInWarehouse = stores.newSpool(table)) {
            stores.warehouseRows(table, day)
                    .filter(row -> !best.containsKey(keys.of(row)))
                    .forEach(row -> onlyInWarehouse.add(day, row));
            RowSource once = each -> {
                Set<Long> given = new HashSet<>();
                stored.filter(row -> Objects.equals(best.get(keys.of(row)), seniority.applyAsLong(row)))
                        .filter(row -> given.add(keys.of(row)))
                        .forEach(each);
            };
            stores.replace(table, day, once.followedBy(onlyInWarehouse.rows(day)));
        }
    }

    /** Of two rows of one key, the lower stands: the first sighting, or else the one that was stored first. */
    private ToLongFunction<@Nullable Object[]> seniority() {
        int known = table.columns().indexOf(new Column("known_at", ColumnType.TIMESTAMP));
        return row -> known >= 0 && row[known] instanceof Long micros ? micros : 0;
    }
}
