package dev.tickweave.history.stores;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.time.Micros;
import dev.tickweave.lake.RowSource;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of one table, reduced to a sum for each instrument and hour. Equal rows in any order give equal sums, and
 * others do so only by a chance of about one in 2^64.
 */
final class Fingerprint {
    private static final long[] POWERS_OF_TEN =
            LongStream.iterate(1, power -> power * 10).limit(Decimals.SCALE + 1).toArray();

    private record Hour(@Nullable Object venue, @Nullable Object symbol, long startMicros) {}

    private final int columns;
    private final int venue;
    private final int symbol;
    private final int time;
    private final Map<Hour, long[]> sums = new HashMap<>();
    private final @Nullable Object[] lastValues;
    private final long[] lastHashes;
    private long rows;

    Fingerprint(Table table, RowSource source) {
        columns = table.columns().size();
        boolean sliced = Slice.divides(table);
        venue = sliced ? table.indexOf("venue") : -1;
        symbol = sliced ? table.indexOf("symbol") : -1;
        time = table.indexOf(table.timeColumn());
        lastValues = new Object[columns];
        lastHashes = new long[columns];
        source.forEach(this::add);
    }

    long rows() {
        return rows;
    }

    /** For each instrument whose rows differ, the hours from its first difference to its last. */
    List<Slice> differencesFrom(Fingerprint other) {
        Map<List<@Nullable Object>, Slice> slices = new HashMap<>();
        Stream.concat(sums.keySet().stream(), other.sums.keySet().stream())
                .filter(hour -> !Arrays.equals(sums.get(hour), other.sums.get(hour)))
                .forEach(hour -> slices.merge(
                        Arrays.asList(hour.venue(), hour.symbol()),
                        new Slice(
                                String.valueOf(hour.venue()),
                                String.valueOf(hour.symbol()),
                                hour.startMicros(),
                                hour.startMicros() + Micros.HOUR),
                        Slice::through));
        return List.copyOf(slices.values());
    }

    @SuppressWarnings("ReferenceEquality") // A reader gives a repeated value as the same instance.
    private void add(@Nullable Object[] row) {
        long hash = 0;
        for (int i = 0; i < columns; i++) {
            Object value = i < row.length ? row[i] : null;
            if (value != lastValues[i]) {
                lastValues[i] = value;
                lastHashes[i] = hash(value);
            }
            hash = mix(hash + lastHashes[i]);
        }
        Hour hour = venue < 0
                ? new Hour(null, null, 0)
                : new Hour(row[venue], row[symbol], Micros.floor((Long) requireNonNull(row[time]), Micros.HOUR));
        sums.computeIfAbsent(hour, unused -> new long[1])[0] += hash;
        rows++;
    }

    static long hash(@Nullable Object value) {
        if (value == null) {
            return 0;
        }
        if (value instanceof Long whole) {
            return mix(whole);
        }
        if (value instanceof BigDecimal decimal) {
            // The low bits of the value at the stored scale, so that 1.5 and 1.50 agree.
            BigDecimal scaled = decimal.scale() < 0 || decimal.scale() > Decimals.SCALE
                    ? decimal.setScale(Decimals.SCALE, RoundingMode.HALF_EVEN)
                    : decimal;
            return mix(scaled.unscaledValue().longValue() * POWERS_OF_TEN[Decimals.SCALE - scaled.scale()]);
        }
        if (value instanceof Double real) {
            return mix(Double.doubleToLongBits(real + 0.0));
        }
        String text = value.toString();
        long hash = text.length();
        for (int i = 0; i < text.length(); i++) {
            hash = (hash ^ text.charAt(i)) * 0x100000001b3L;
        }
        return mix(hash);
    }

    /** The output function of SplitMix64. */
    static long mix(long value) {
        long bits = value + 0x9e3779b97f4a7c15L;
        bits = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
        bits = (bits ^ (bits >>> 27)) * 0x94d049bb133111ebL;
        return bits ^ (bits >>> 31);
    }
}
