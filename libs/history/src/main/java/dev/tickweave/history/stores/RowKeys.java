package dev.tickweave.history.stores;

import dev.tickweave.core.table.Table;
import org.jspecify.annotations.Nullable;

/** Reduces a row's key to a number, so that a set of keys is small. Two keys share one by a chance of about 2^-64. */
public final class RowKeys {
    private final int[] columns;

    public RowKeys(Table table) {
        columns = table.key().stream().mapToInt(table::indexOf).toArray();
    }

    public long of(@Nullable Object[] row) {
        long hash = 0;
        for (int column : columns) {
            hash = Fingerprint.mix(hash + Fingerprint.hash(row[column]));
        }
        return hash;
    }
}
