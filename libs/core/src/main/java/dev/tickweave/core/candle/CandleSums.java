package dev.tickweave.core.candle;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** Adds up rows of {@code candles} into one. A sum is null if any part lacks its value. */
final class CandleSums {
    private final List<@Nullable Object[]> parts;

    /** @param parts at least one, in time order */
    CandleSums(List<@Nullable Object[]> parts) {
        this.parts = parts;
    }

    @Nullable
    Object[] toRow(Width width, long startMicros, CandleStatus status) {
        @Nullable Object[] first = parts.get(0);
        @Nullable Object[] last = parts.get(parts.size() - 1);
        @Nullable Object[] row = first.clone();
        row[CandleColumns.WIDTH] = width.label();
        row[CandleColumns.START] = startMicros;
        row[CandleColumns.END] = startMicros + width.micros();
        row[CandleColumns.HIGH] = combine(CandleColumns.HIGH, BigDecimal::max);
        row[CandleColumns.LOW] = combine(CandleColumns.LOW, BigDecimal::min);
        row[CandleColumns.CLOSE] = last[CandleColumns.CLOSE];
        BigDecimal volume = combine(CandleColumns.VOLUME, BigDecimal::add);
        BigDecimal quoteVolume = combine(CandleColumns.QUOTE_VOLUME, BigDecimal::add);
        row[CandleColumns.VOLUME] = volume;
        row[CandleColumns.QUOTE_VOLUME] = quoteVolume;
        row[CandleColumns.TAKER_BUY_VOLUME] = combine(CandleColumns.TAKER_BUY_VOLUME, BigDecimal::add);
        row[CandleColumns.TRADE_COUNT] = count(CandleColumns.TRADE_COUNT);
        row[CandleColumns.VWAP] = volume != null && quoteVolume != null
                ? CandleColumns.quotient(quoteVolume, volume)
                : mean(CandleColumns.VWAP, CandleColumns.VOLUME);
        row[CandleColumns.AVERAGE_PRICE] = mean(CandleColumns.AVERAGE_PRICE, CandleColumns.TRADE_COUNT);
        row[CandleColumns.STATUS] = status.label();
        row[CandleColumns.REVISION] = count(CandleColumns.REVISION);
        row[CandleColumns.NEWS_COUNT] = count(CandleColumns.NEWS_COUNT);
        row[CandleColumns.SENTIMENT] = sentiment();
        // A later part may carry a value that was not yet known at the start.
        row[CandleColumns.MACRO] = CandleColumns.startMicros(first) == startMicros ? first[CandleColumns.MACRO] : null;
        row[CandleColumns.LAST_TRADE_ID] = last[CandleColumns.LAST_TRADE_ID];
        row[CandleColumns.LAST_TRADE_TIME] = last[CandleColumns.LAST_TRADE_TIME];
        return row;
    }

    private @Nullable BigDecimal combine(int column, BinaryOperator<BigDecimal> operator) {
        BigDecimal result = null;
        for (@Nullable Object[] part : parts) {
            BigDecimal value = decimal(part[column]);
            if (value == null) {
                return null;
            }
            result = result == null ? value : operator.apply(result, value);
        }
        return result;
    }

    private @Nullable Long count(int column) {
        BigDecimal sum = combine(column, BigDecimal::add);
        return sum == null ? null : sum.longValue();
    }

    private @Nullable BigDecimal mean(int column, int weightColumn) {
        BigDecimal sum = BigDecimal.ZERO;
        BigDecimal weights = BigDecimal.ZERO;
        for (@Nullable Object[] part : parts) {
            BigDecimal value = decimal(part[column]);
            BigDecimal weight = decimal(part[weightColumn]);
            if (weight == null || (value == null && weight.signum() != 0)) {
                return null;
            }
            sum = value == null ? sum : sum.add(value.multiply(weight));
            weights = weights.add(weight);
        }
        return CandleColumns.quotient(sum, weights);
    }

    private @Nullable Double sentiment() {
        double sum = 0;
        double articles = 0;
        for (@Nullable Object[] part : parts) {
            if (part[CandleColumns.SENTIMENT] instanceof Double mean
                    && part[CandleColumns.NEWS_COUNT] instanceof Long count) {
                sum += mean * count.doubleValue();
                articles += count.doubleValue();
            }
        }
        return articles == 0 ? null : sum / articles;
    }

    private static @Nullable BigDecimal decimal(@Nullable Object value) {
        return value instanceof Long whole ? BigDecimal.valueOf(whole) : (BigDecimal) value;
    }
}
