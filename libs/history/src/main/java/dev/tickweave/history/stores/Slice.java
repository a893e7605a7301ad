package dev.tickweave.history.stores;

import dev.tickweave.core.table.Table;

/** One instrument's rows over {@code [from, to)}. */
record Slice(String venue, String symbol, long fromMicros, long toMicros) {
    /** Whether this table's days are large enough to be worth replacing by slices. */
    static boolean divides(Table table) {
        return table.is(Table.Trait.PARTITIONED) && InstrumentColumns.areIn(table);
    }

    Slice through(Slice other) {
        return new Slice(venue, symbol, Math.min(fromMicros, other.fromMicros), Math.max(toMicros, other.toMicros));
    }

    boolean holds(long timeMicros) {
        return timeMicros >= fromMicros && timeMicros < toMicros;
    }
}
