package dev.tickweave.history.rejoin;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.candle.CandleColumns;
import dev.tickweave.core.candle.CandleStatus;
import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.context.Headline;
import dev.tickweave.rules.joins.Moves;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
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

        boolean skipsIdsTo(StoredMinute next) {
            return next.firstId > lastId + 1;
        }

        /** Whether no id is missing up to the next one's first. A minute of prints that set no price has no candle. */
        boolean meets(StoredMinute next) {
            return !skipsIdsTo(next) || (status.isWhole() && next.status.isWhole());
        }

        /** Whether no id is missing from its first trade to its last. */
        boolean isUnbroken() {
            return status != CandleStatus.INCOMPLETE || lastId - firstId + 1 == count;
        }
    }

    private final NavigableMap<Long, StoredMinute> minutes = new TreeMap<>();

    private boolean goesByIds = true;

    void add(StoredMinute minute) {
        StoredMinute previous = minutes.get(minute.startMicros() - Micros.MINUTE);
        boolean skipsIds = previous != null
                && previous.status().isWhole()
                && minute.status().isWhole()
                && previous.skipsIdsTo(minute);
        goesByIds &= minute.lastId() >= 0 && minute.status() != CandleStatus.UNVERIFIED && !skipsIds;
        minutes.put(minute.startMicros(), minute);
    }

    /**
     * Puts back each minute that a one-minute report has outranked, where a whole neighbour proves its edge. Call once,
     * after all minutes are added.
     */
    void addOutranked(Collection<ReportedCandle> reports) {
        NavigableMap<Long, ReportedCandle> hiding = new TreeMap<>();
        reports.stream()
                .filter(report -> goesByIds && !report.isEmpty() && !minutes.containsKey(report.startMicros()))
                .forEach(report -> hiding.put(report.startMicros(), report));
        NavigableSet<Long> traded = new TreeSet<>(minutes.keySet());
        traded.addAll(hiding.keySet());
        hiding.forEach((start, report) -> {
            StoredMinute previous = wholeAt(traded.lower(start));
            StoredMinute next = wholeAt(traded.higher(start));
            if (previous != null || next != null) {
                long firstId = previous != null
                        ? previous.lastId() + 1
                        : requireNonNull(next).firstId() - 1;
                long lastId = next != null ? next.firstId() - 1 : firstId;
                minutes.put(
                        start,
                        new StoredMinute(
                                start, firstId, lastId, 0, report.close().doubleValue(), 0, CandleStatus.INCOMPLETE));
            }
        });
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
            boolean unbroken = goesByIds
                    ? last.meets(minute) && minute.isUnbroken()
                    : last.status() != CandleStatus.INCOMPLETE && minute.status() != CandleStatus.INCOMPLETE;
            if (!unbroken) {
                return null;
            }
            last = minute;
        }
        return Moves.fraction(from.close(), to.close());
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
        boolean proved = !goesByIds
                ? adjoins && later != null
                : (adjoins && later == null && before.status().isWhole())
                        || (later != null && !before.skipsIdsTo(later.getValue()));
        return proved ? before : null;
    }

    private @Nullable StoredMinute wholeAt(@Nullable Long startMicros) {
        StoredMinute minute = startMicros == null ? null : minutes.get(startMicros);
        return minute != null && minute.status().isWhole() ? minute : null;
    }

    private double volume(long fromMicros, long toMicros) {
        return minutes.subMap(fromMicros, toMicros).values().stream()
                .mapToDouble(StoredMinute::volume)
                .sum();
    }
}
