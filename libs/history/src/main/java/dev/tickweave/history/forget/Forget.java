package dev.tickweave.history.forget;

import dev.tickweave.core.table.Table;
import dev.tickweave.history.rebuild.RebuildScope;
import dev.tickweave.history.stores.DayProgress;
import dev.tickweave.history.stores.Days;
import dev.tickweave.history.stores.Stores;
import java.util.NavigableSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Deletes the rows of a {@link Selection}. What followed from them is left to a rebuild and a rejoin. */
public record Forget(Selection selection, Days affected) {
    public void deleteFrom(Stores stores, DayProgress progress) {
        for (Table table : selection.tables()) {
            NavigableSet<Long> days = stores.days(table);
            days.removeIf(day -> day != Stores.UNDATED && !affected.test(day));
            Predicate<@Nullable Object[]> kept = selection.rowsOf(table).negate();
            progress.forEach(
                    "Deleting from " + table.name(),
                    days,
                    day -> stores.replace(table, day, stores.rows(table, day).filter(kept)));
            if (table.is(Table.Trait.PER_RECORD) && stores.retainedFromMicros() > Long.MIN_VALUE) {
                stores.warehouseDays(table).stream()
                        .filter(day -> day < stores.retainedFromMicros() && affected.test(day))
                        .forEach(day -> stores.deleteFromWarehouse(table, day, kept.negate()));
            }
        }
    }

    /** The enricher's memory of an instrument follows from all that is left of it. */
    public RebuildScope rebuildScope() {
        return new RebuildScope(
                selection::takes,
                selection.isUnbounded() ? affected : Days.all(),
                affected,
                new RebuildScope.Span(selection.fromMicros(), selection.toMicros()));
    }
}
