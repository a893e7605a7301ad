package dev.tickweave.core.candle;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gives one instrument's candles at one width, from its rows of {@code candles}. It holds one window at a time.
 *
 * <p>A window's candle is its stored row, unless narrower rows add up to one that outranks it. A built candle has the
 * weakest status of its parts. A part may be absent only where trades prove that there were none: the next stored
 * candle is whole, or the ids on both sides meet. Otherwise the candle is incomplete.
 */
public final class WiderCandles {
    private final Width width;
    private final long nowMicros;
    private final Consumer<@Nullable Object[]> out;
    private final NavigableMap<Long, Map<Width, @Nullable Object[]>> rowsByStart = new TreeMap<>();
    private final Set<Width> widthsSeen = EnumSet.noneOf(Width.class);

    /** @param nowMicros a window that ends after this, and lacks its last parts, is open */
    public WiderCandles(Width width, long nowMicros, Consumer<@Nullable Object[]> out) {
        this.width = width;
        this.nowMicros = nowMicros;
        this.out = out;
    }

    /** Takes rows of any widths, in the order of their starts. Those that cannot be parts are passed over. */
    public void add(@Nullable Object[] row) {
        Width stored = CandleColumns.width(row);
        if (!stored.divides(width)) {
            return;
        }
        long start = CandleColumns.startMicros(row);
        // A window waits for every row of the first start after it, which may prove its last minutes empty.
        while (!rowsByStart.isEmpty()
                && rowsByStart.lastKey() < start
                && rowsByStart.lastKey() >= width.floor(rowsByStart.firstKey()) + width.micros()) {
            giveFirstWindow();
        }
        widthsSeen.add(stored);
        rowsByStart.computeIfAbsent(start, unused -> new EnumMap<>(Width.class)).put(stored, row);
    }

    public void finish() {
        while (!rowsByStart.isEmpty()) {
            giveFirstWindow();
        }
    }

    private void giveFirstWindow() {
        long start = width.floor(rowsByStart.firstKey());
        out.accept(requireNonNull(best(width, start)));
        rowsByStart.headMap(start + width.micros()).clear();
    }

    private @Nullable Object @Nullable [] best(Width wanted, long start) {
        @Nullable Object[] best = rowsByStart.getOrDefault(start, Map.of()).get(wanted);
        for (Width part : widthsSeen) {
            if (!isWidestPart(part, wanted)
                    || (best != null && CandleColumns.status(best).isWhole())) {
                continue;
            }
            @Nullable Object[] built = build(wanted, start, part);
            if (built != null && (best == null || CandleColumns.status(built).outranks(CandleColumns.status(best)))) {
                best = built;
            }
        }
        return best;
    }

    /** Narrower rows count through the widest parts that they make up. */
    private boolean isWidestPart(Width part, Width whole) {
        if (part == whole || !part.divides(whole)) {
            return false;
        }
        return widthsSeen.stream()
                .noneMatch(other -> other != part && other != whole && part.divides(other) && other.divides(whole));
    }

    private @Nullable Object @Nullable [] build(Width wanted, long start, Width partWidth) {
        long end = start + wanted.micros();
        List<@Nullable Object[]> parts = new ArrayList<>();
        CandleStatus status = CandleStatus.COMPLETE;
        long coveredTo = start;
        for (long at = start; at < end; at += partWidth.micros()) {
            @Nullable Object[] part = best(partWidth, at);
            if (part != null) {
                if (coveredTo < at && !isProvedEmpty(parts, coveredTo, at)) {
                    status = status.weakest(CandleStatus.INCOMPLETE);
                }
                status = status.weakest(CandleColumns.status(part));
                parts.add(part);
                coveredTo = at + partWidth.micros();
            }
        }
        if (parts.isEmpty()) {
            return null;
        }
        if (coveredTo < end && !isProvedEmpty(parts, coveredTo, end)) {
            status = status.weakest(end > nowMicros ? CandleStatus.OPEN : CandleStatus.INCOMPLETE);
        }
        return new CandleSums(parts).toRow(wanted, start, status);
    }

    private boolean isProvedEmpty(List<@Nullable Object[]> before, long fromMicros, long toMicros) {
        Map.Entry<Long, Map<Width, @Nullable Object[]>> next = rowsByStart.ceilingEntry(fromMicros);
        if (next == null || next.getKey() < toMicros) {
            return false;
        }
        Object lastId = before.isEmpty() ? null : before.get(before.size() - 1)[CandleColumns.LAST_TRADE_ID];
        for (@Nullable Object[] row : next.getValue().values()) {
            if (CandleColumns.status(row).isWhole()
                    || (lastId instanceof Long last
                            && row[CandleColumns.FIRST_TRADE_ID] instanceof Long first
                            && first == last + 1)) {
                return true;
            }
        }
        return false;
    }
}
