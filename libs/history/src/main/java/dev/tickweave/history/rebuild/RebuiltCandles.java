package dev.tickweave.history.rebuild;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.candle.CandleColumns;
import dev.tickweave.core.candle.CandleStatus;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.lake.RowSource;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Puts rebuilt candles in the place of stored ones. A candle that comes out the same keeps its row, and its history. */
record RebuiltCandles(RebuildScope scope, long retainedFromMicros, long nowMicros) {
    /** A window that ended this recently may be open in the rebuilt state, though a flush has closed its row. */
    private static final long RECENT = 10 * Micros.MINUTE;

    private static final int[] FIGURES = IntStream.concat(
                    IntStream.rangeClosed(CandleColumns.OPEN, CandleColumns.AVERAGE_PRICE),
                    IntStream.rangeClosed(CandleColumns.FIRST_TRADE_ID, CandleColumns.LAST_TRADE_TIME))
            .toArray();

    /** A day's rows. Of the rebuilt rows of one window, the last stands. */
    List<@Nullable Object[]> merge(RowSource stored, RowSource rebuilt) {
        Map<List<@Nullable Object>, @Nullable Object[]> latest = new LinkedHashMap<>();
        rebuilt.forEach(row -> latest.put(keyOf(row), row));
        Set<List<@Nullable Object>> rebuiltKeys = Set.copyOf(latest.keySet());
        Predicate<@Nullable Object[]> inScope = scope.rowsOf(Tables.CANDLES);
        List<@Nullable Object[]> rows = new ArrayList<>();
        stored.forEach(row -> {
            @Nullable Object[] next = latest.remove(keyOf(row));
            if (next != null) {
                rows.add(
                        (isSame(row, next) || hasOutlivedItsProof(row, next))
                                ? row
                                : revised(next, row[CandleColumns.REVISION] instanceof Long last ? last + 1 : 0));
            } else if (!inScope.test(row) || (!rebuiltKeys.contains(keyOf(row)) && standsAlone(row))) {
                rows.add(row);
            }
        });
        latest.values().forEach(row -> rows.add(revised(row, 0)));
        return rows;
    }

    /**
     * The feed's word for the closing edge of whole candles that no next trade proves. It was never stored, but the
     * candles that it made whole were.
     */
    List<Signal.Heartbeat> heartbeats(RowSource stored) {
        Map<List<Object>, Signal.Heartbeat> byNextId = new LinkedHashMap<>();
        Set<List<Object>> firstIds = new HashSet<>();
        stored.filter(scope.rowsOf(Tables.CANDLES)).forEach(row -> {
            if (row[CandleColumns.FIRST_TRADE_ID] instanceof Long first
                    && row[CandleColumns.LAST_TRADE_ID] instanceof Long last
                    && row[CandleColumns.END] instanceof Long end) {
                Instrument instrument = CandleColumns.instrument(row);
                firstIds.add(List.of(instrument, first));
                if (CandleColumns.status(row).isWhole()
                        && !scope.forgets(CandleColumns.startMicros(row), end + Micros.DAY)) {
                    byNextId.merge(
                            List.of(instrument, last + 1),
                            new Signal.Heartbeat(instrument, last, end),
                            (one, other) -> one.timeMicros() > other.timeMicros() ? one : other);
                }
            }
        });
        byNextId.keySet().removeAll(firstIds);
        return List.copyOf(byNextId.values());
    }

    /** Whether a stored candle stays though the record gives none. Retention may have trimmed its trades. */
    private boolean standsAlone(@Nullable Object[] row) {
        long end = (Long) requireNonNull(row[CandleColumns.END]);
        return !scope.forgets(CandleColumns.startMicros(row), end - 1)
                && (!scope.isRepair() || end <= retainedFromMicros || end > nowMicros - RECENT);
    }

    /** Whether retention has trimmed a whole candle's trades, or the one before them. */
    private boolean hasOutlivedItsProof(@Nullable Object[] stored, @Nullable Object[] rebuilt) {
        long start = CandleColumns.startMicros(stored);
        boolean trimmed = start < retainedFromMicros
                || (start < retainedFromMicros + Micros.DAY && CandleColumns.status(rebuilt) == CandleStatus.PARTIAL);
        return trimmed
                && CandleColumns.status(stored).isWhole()
                && !scope.forgets(start - Micros.DAY, start + Micros.DAY);
    }

    private static boolean isSame(@Nullable Object[] stored, @Nullable Object[] rebuilt) {
        CandleStatus was = CandleColumns.status(stored);
        CandleStatus now = CandleColumns.status(rebuilt);
        // Where ids prove nothing, the stored status rests on what the feed said at the time.
        boolean sameStatus = was == now
                || (was.isWhole() && now.isWhole())
                || (now == CandleStatus.UNVERIFIED && was == CandleStatus.INCOMPLETE);
        return sameStatus
                && IntStream.of(FIGURES)
                        .allMatch(column -> (stored[column] instanceof BigDecimal one
                                        && rebuilt[column] instanceof BigDecimal other)
                                ? one.compareTo(other) == 0
                                : Objects.equals(stored[column], rebuilt[column]));
    }

    private static @Nullable Object[] revised(@Nullable Object[] row, long revision) {
        row[CandleColumns.REVISION] = CandleColumns.status(row) == CandleStatus.REPORTED ? 0L : revision;
        return row;
    }

    private static List<@Nullable Object> keyOf(@Nullable Object[] row) {
        return Arrays.asList(
                row[CandleColumns.VENUE],
                row[CandleColumns.SYMBOL],
                row[CandleColumns.WIDTH],
                row[CandleColumns.START]);
    }
}
