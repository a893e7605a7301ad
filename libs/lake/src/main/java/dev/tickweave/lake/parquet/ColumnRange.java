package dev.tickweave.lake.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a file's statistics say of one column. A null bound is unknown. Bounds may be wider than the values. */
public record ColumnRange(@Nullable Object min, @Nullable Object max, long nulls) {
    /** Whether the column could hold a value from {@code low} to {@code high}, inclusive. */
    public boolean mayOverlap(Object low, Object high) {
        return (min == null || compare(high, min) >= 0) && (max == null || compare(low, max) <= 0);
    }

    /** Parquet and Delta order text by its UTF-8 bytes, which differs from Java's order above U+FFFF. */
    @SuppressWarnings("unchecked")
    private static int compare(Object left, Object right) {
        if (left instanceof String text) {
            return Arrays.compareUnsigned(text.getBytes(UTF_8), ((String) right).getBytes(UTF_8));
        }
        if (left instanceof Double number) {
            return Double.compare(number + 0.0, (Double) right + 0.0);
        }
        return ((Comparable<Object>) left).compareTo(right);
    }
}
