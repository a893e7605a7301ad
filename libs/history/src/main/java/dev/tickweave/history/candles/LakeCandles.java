package dev.tickweave.history.candles;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.candle.CandleColumns;
import dev.tickweave.core.candle.WiderCandles;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.time.Micros;
import dev.tickweave.lake.RowFilter;
import dev.tickweave.lake.StoredTable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads the lake's {@code candles} at one width. It holds one day at a time. */
public final class LakeCandles {
    private static final Comparator<@Nullable Object[]> IN_TIME_ORDER = Comparator.<@Nullable Object[]>comparingLong(
                    CandleColumns::startMicros)
            .thenComparing(row -> (String) requireNonNull(row[CandleColumns.VENUE]))
            .thenComparing(row -> (String) requireNonNull(row[CandleColumns.SYMBOL]));

    private final Map<Instrument, WiderCandles> builders = new LinkedHashMap<>();
    private final List<@Nullable Object[]> day = new ArrayList<>();
    private final Supplier<WiderCandles> newBuilder;

    private LakeCandles(Supplier<WiderCandles> newBuilder) {
        this.newBuilder = newBuilder;
    }

    /** Gives the candles that start within the filter's range, each instrument's in time order. */
    public static void read(
            StoredTable table, RowFilter filter, Width width, long nowMicros, Consumer<@Nullable Object[]> out) {
        Long from = filter.fromMicros();
        Long to = filter.toMicros();
        long end = to == null ? Long.MAX_VALUE : width.ceiling(to);
        LakeCandles reader = new LakeCandles(() -> new WiderCandles(width, nowMicros, row -> {
            if (CandleColumns.startMicros(row) < end) {
                out.accept(row);
            }
        }));
        // The candle after the range may prove that its last minutes had no trades.
        table.read(
                new RowFilter(
                        filter.symbol(),
                        from == null ? null : width.ceiling(from),
                        to == null ? null : end + Micros.DAY),
                reader::add);
        reader.endDay();
        reader.builders.values().forEach(WiderCandles::finish);
    }

    /** Files hold one day each, and come in the order of their earliest rows. */
    private void add(@Nullable Object[] row) {
        if (!day.isEmpty()
                && Width.D1.floor(CandleColumns.startMicros(row))
                        != Width.D1.floor(CandleColumns.startMicros(day.get(0)))) {
            endDay();
        }
        day.add(row);
    }

    private void endDay() {
        day.sort(IN_TIME_ORDER);
        day.forEach(row -> builders.computeIfAbsent(CandleColumns.instrument(row), unused -> newBuilder.get())
                .add(row));
        day.clear();
    }
}
