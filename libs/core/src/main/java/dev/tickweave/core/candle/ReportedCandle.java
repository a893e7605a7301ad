package dev.tickweave.core.candle;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A venue's own candle: a row of {@code reported_candles}. What its source lacks is null. */
public record ReportedCandle(
        Instrument instrument,
        Width width,
        long startMicros,
        BigDecimal open,
        BigDecimal high,
        BigDecimal low,
        BigDecimal close,
        @Nullable BigDecimal volume,
        @Nullable BigDecimal quoteVolume,
        @Nullable BigDecimal takerBuyVolume,
        @Nullable Long tradeCount,
        @Nullable BigDecimal vwap) {
    /** The columns that a candle built from the same trades must share with it. */
    private static final List<String> MEASURED =
            List.of("open", "high", "low", "close", "volume", "quote_volume", "taker_buy_volume", "trade_count");

    /** A file that was written from doubles has noise past their 15 digits. */
    private static final MathContext SURE_DIGITS = new MathContext(15);

    /** Leaves room for sums in a stored decimal. */
    private static final int MOST_WHOLE_DIGITS = 17;

    public ReportedCandle {
        open = price("open", open);
        high = price("high", high);
        low = price("low", low);
        close = price("close", close);
        volume = volume == null ? null : amount("volume", volume);
        quoteVolume = quoteVolume == null ? null : amount("quote_volume", quoteVolume);
        takerBuyVolume = takerBuyVolume == null ? null : amount("taker_buy_volume", takerBuyVolume);
        vwap = vwap == null || vwap.signum() == 0 ? null : amount("vwap", vwap);
        if (tradeCount != null && tradeCount < 0) {
            throw Refusal.OUT_OF_RANGE.because("trade_count " + tradeCount + " is negative");
        }
        if (high.compareTo(low) < 0) {
            throw Refusal.OUT_OF_RANGE.because("high " + high.toPlainString() + " is under low " + low.toPlainString());
        }
        if (open.max(close).compareTo(high) > 0 || open.min(close).compareTo(low) < 0) {
            throw Refusal.OUT_OF_RANGE.because("open " + open.toPlainString() + " or close " + close.toPlainString()
                    + " is not between low " + low.toPlainString() + " and high " + high.toPlainString());
        }
        if (width.floor(startMicros) != startMicros) {
            throw Refusal.BAD_TIME.because("window_start " + Micros.toIso(startMicros) + " is off the grid of "
                    + width.label() + " candles in UTC");
        }
    }

    /** Reads a row of {@link Tables#REPORTED_CANDLES}. */
    public static ReportedCandle ofRow(@Nullable Object[] row) {
        return new ReportedCandle(
                new Instrument((String) requireNonNull(row[0]), (String) requireNonNull(row[1])),
                Width.parse("width", (String) requireNonNull(row[2])),
                (Long) requireNonNull(row[3]),
                (BigDecimal) requireNonNull(row[5]),
                (BigDecimal) requireNonNull(row[6]),
                (BigDecimal) requireNonNull(row[7]),
                (BigDecimal) requireNonNull(row[8]),
                (BigDecimal) row[9],
                (BigDecimal) row[10],
                (BigDecimal) row[11],
                (Long) row[12],
                (BigDecimal) row[13]);
    }

    /** As a row of {@link Tables#REPORTED_CANDLES}, whose columns are the first of {@link Tables#CANDLES}. */
    public @Nullable Object[] toRow() {
        return new Object[] {
            instrument.venue(),
            instrument.symbol(),
            width.label(),
            startMicros,
            endMicros(),
            open,
            high,
            low,
            close,
            volume,
            quoteVolume,
            takerBuyVolume,
            tradeCount,
            vwap
        };
    }

    /** As a row of {@link Tables#CANDLES}. */
    public @Nullable Object[] toCandleRow(long newsCount, @Nullable Double sentiment, @Nullable String macro) {
        @Nullable Object[] row = Arrays.copyOf(toRow(), CandleColumns.COUNT);
        if (vwap == null && quoteVolume != null && volume != null) {
            row[CandleColumns.VWAP] = CandleColumns.quotient(quoteVolume, volume);
        }
        row[CandleColumns.STATUS] = CandleStatus.REPORTED.label();
        row[CandleColumns.REVISION] = 0L;
        row[CandleColumns.NEWS_COUNT] = newsCount;
        row[CandleColumns.SENTIMENT] = sentiment;
        row[CandleColumns.MACRO] = macro;
        return row;
    }

    public long endMicros() {
        return startMicros + width.micros();
    }

    /** Whether the venue says that nothing was traded. Its prices then only repeat an earlier one. */
    public boolean isEmpty() {
        return volume != null && volume.signum() == 0;
    }

    /** The columns in which a row of {@link Tables#CANDLES} disagrees, of those that both have. */
    public List<String> differences(@Nullable Object[] candleRow) {
        @Nullable Object[] own = toRow();
        return MEASURED.stream()
                .filter(name -> differ(own[Tables.CANDLES.indexOf(name)], candleRow[Tables.CANDLES.indexOf(name)]))
                .toList();
    }

    /**
     * Of two reports of one window, the one with the higher precedence stands: that with more volume, since the other
     * was saved before its window ended, and then that with more columns. A hash settles the rest, so that the order of
     * arrival never does. It is positive, and equal for equal reports.
     */
    public long precedence() {
        long traded = volume == null ? 0 : Float.floatToIntBits(volume.floatValue());
        long columns = 1
                + Stream.of(volume, quoteVolume, takerBuyVolume, tradeCount, vwap)
                        .filter(Objects::nonNull)
                        .count();
        int hash = Objects.hash(open, high, low, close, volume, quoteVolume, takerBuyVolume, tradeCount, vwap);
        return traded << 32 | columns << 29 | (hash & ((1 << 29) - 1));
    }

    /** Whether a report's figure, if it has one, contradicts the same figure from trades. */
    public static boolean differ(@Nullable Object own, @Nullable Object other) {
        if (own instanceof BigDecimal mine && other instanceof BigDecimal theirs) {
            return mine.round(SURE_DIGITS).compareTo(theirs.round(SURE_DIGITS)) != 0;
        }
        return own != null && other != null && !own.equals(other);
    }

    private static BigDecimal price(String field, BigDecimal value) {
        if (value.signum() <= 0) {
            throw Refusal.NOT_POSITIVE.because(field + " " + Decimals.toPlain(value) + " is not positive");
        }
        return amount(field, value);
    }

    /** Without trailing zeros, so that equal amounts make equal records. */
    private static BigDecimal amount(String field, BigDecimal value) {
        if (value.signum() < 0 || Decimals.wholeDigits(value) > MOST_WHOLE_DIGITS) {
            throw Refusal.OUT_OF_RANGE.because(field + " " + Decimals.toPlain(value) + " is out of range");
        }
        return Decimals.rounded(Decimals.rounded(value).stripTrailingZeros());
    }
}
