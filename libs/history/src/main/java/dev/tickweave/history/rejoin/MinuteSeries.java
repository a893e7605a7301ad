package dev.tickweave.history.rejoin;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.candle.CandleColumns;
import dev.tickweave.core.candle.CandleStatus;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.context.Headline;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One instrument's stored one-minute candles of trades or quotes. They prove the same moves that the stream proves from
 * its own memory, without a trade being read.
 */
final class MinuteSeries {
    private static final long BEFORE = 5 * Micros.MINUTE;
    private static final long AFTER = 30 * Micros.MINUTE;

    /** The ids are negative where the candle has none. */
    record StoredMinute(
            long startMicros, long firstId, long lastId, long count, double close, double volume, CandleStatus status) {
        static StoredMinute of(@Nullable Object[] row) {
            return new StoredMinute(
                    CandleColumns.startMicros(row),
                    row[CandleColumns.FIRST_TRADE_ID] instanceof Long id ? id : -1,
                    row[CandleColumns.LAST_TRADE_ID] instanceof Long id ? id : -1,
                    row[CandleColumns.TRADE_COUNT] instanceof Long count ? count : 0,
                    ((BigDecimal) requireNonNull(row[CandleColumns.CLOSE])).doubleValue(),
                    row[CandleColumns.VOLUME] instanceof BigDecimal volume ? volume.doubleValue() : 0,
                    CandleColumns.status(row));
        }

        long endMicros() {
            return startMicros + Micros.MINUTE;
        }

        /** Whether nothing is known to be missing between its first trade and its last. */
        boolean isUnbroken() {
            return status != CandleStatus.INCOMPLETE || lastId - firstId + 1 == count;
        }

        /** Whether nothing is known to be missing between this one's last trade and the next one's first. */
        boolean meets(StoredMinute next) {
            boolean idsMeet = lastId >= 0 && next.firstId <= lastId + 1;
            // Where ids prove nothing, neighbours in time must do.
            return idsMeet || (isSound() && next.isSound() && next.startMicros == endMicros());
        }

        private boolean isSound() {
            return status.isWhole() || status == CandleStatus.UNVERIFIED;
        }
    }

    private final NavigableMap<Long, StoredMinute> minutes = new TreeMap<>();

    void add(StoredMinute minute) {
        minutes.put(minute.startMicros(), minute);
    }

    /** A headline's row of {@code news_impact}, or null if the instrument has no ticks around it. */
    @Nullable
    Object @Nullable [] impact(Instrument instrument, Headline headline) {
        long start = Micros.floor(headline.publishedMicros(), Micros.MINUTE);
        Long previous = minutes.lowerKey(start);
        Long next = minutes.ceilingKey(start);
        if ((previous == null || previous < start - BEFORE)
                && (next == null || next >= start + AFTER)
                && (previous == null || next == null || next - previous > Micros.DAY)) {
            return null;
        }
        Double before = move(start - BEFORE, start);
        Double after = move(start, start + BEFORE);
        double volumeBefore = volume(start - BEFORE, start);
        return new Object[] {
            headline.id(),
            instrument.venue(),
            instrument.symbol(),
            headline.publishedMicros(),
            headline.sentiment(),
            before,
            move(start, start + Micros.MINUTE),
            after,
            move(start, start + AFTER),
            before != null && after != null && volumeBefore > 0 ? volume(start, start + BEFORE) / volumeBefore : null
        };
    }

    private @Nullable Double move(long fromMicros, long toMicros) {
        StoredMinute from = provedBefore(fromMicros);
        StoredMinute to = provedBefore(toMicros);
        if (from == null || to == null) {
            return null;
        }
        StoredMinute last = from;
        for (StoredMinute minute : minutes.subMap(from.startMicros(), false, to.startMicros(), true)
                .values()) {
            if (minute.status() != CandleStatus.SAMPLED && !(last.meets(minute) && minute.isUnbroken())) {
                return null;
            }
            last = minute;
        }
        BigDecimal base = BigDecimal.valueOf(from.close());
        return BigDecimal.valueOf(to.close())
                .subtract(base)
                .divide(base, MathContext.DECIMAL64)
                .doubleValue();
    }

    /** The last minute before a boundary, if its close is sure to be the last price. */
    private @Nullable StoredMinute provedBefore(long boundaryMicros) {
        Map.Entry<Long, StoredMinute> earlier = minutes.lowerEntry(boundaryMicros);
        Map.Entry<Long, StoredMinute> later = minutes.ceilingEntry(boundaryMicros);
        if (earlier == null) {
            return null;
        }
        StoredMinute before = earlier.getValue();
        boolean adjoins = before.endMicros() == boundaryMicros;
        // The minute that proved a candle whole may still be open, and so not stored.
        boolean proved = before.status() == CandleStatus.SAMPLED
                ? adjoins && later != null
                : (adjoins && before.status().isWhole()) || (later != null && before.meets(later.getValue()));
        return proved ? before : null;
    }

    private double volume(long fromMicros, long toMicros) {
        return minutes.subMap(fromMicros, toMicros).values().stream()
                .mapToDouble(StoredMinute::volume)
                .sum();
    }
}
