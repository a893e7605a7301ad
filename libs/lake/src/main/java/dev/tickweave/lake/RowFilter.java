package dev.tickweave.lake;

import org.jspecify.annotations.Nullable;

/**
 * Which rows to read. A null part leaves no row out.
 *
 * @param fromMicros the earliest value of the table's time column
 * @param toMicros the first value that is too late
 */
public record RowFilter(
        @Nullable String symbol,
        @Nullable Long fromMicros,
        @Nullable Long toMicros) {
    public static final RowFilter ALL = new RowFilter(null, null, null);

    boolean takesSymbol(@Nullable Object value) {
        return symbol == null || symbol.equals(value);
    }

    boolean takesTime(@Nullable Object value) {
        return (fromMicros == null && toMicros == null)
                || (value instanceof Long micros && micros >= firstMicros() && micros <= lastMicros());
    }

    long firstMicros() {
        return fromMicros == null ? Long.MIN_VALUE : fromMicros;
    }

    long lastMicros() {
        return toMicros == null ? Long.MAX_VALUE : toMicros - 1;
    }
}
