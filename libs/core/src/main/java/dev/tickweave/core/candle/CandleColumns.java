package dev.tickweave.core.candle;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.table.Tables;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/** Where each value stands in a row of {@link Tables#CANDLES}. */
public final class CandleColumns {
    public static final int COUNT = Tables.CANDLES.columns().size();
    public static final int VENUE = Tables.CANDLES.indexOf("venue");
    public static final int SYMBOL = Tables.CANDLES.indexOf("symbol");
    public static final int WIDTH = Tables.CANDLES.indexOf("width");
    public static final int START = Tables.CANDLES.indexOf("window_start");
    public static final int END = Tables.CANDLES.indexOf("window_end");
    public static final int OPEN = Tables.CANDLES.indexOf("open");
    public static final int HIGH = Tables.CANDLES.indexOf("high");
    public static final int LOW = Tables.CANDLES.indexOf("low");
    public static final int CLOSE = Tables.CANDLES.indexOf("close");
    public static final int VOLUME = Tables.CANDLES.indexOf("volume");
    public static final int QUOTE_VOLUME = Tables.CANDLES.indexOf("quote_volume");
    public static final int TAKER_BUY_VOLUME = Tables.CANDLES.indexOf("taker_buy_volume");
    public static final int TRADE_COUNT = Tables.CANDLES.indexOf("trade_count");
    public static final int VWAP = Tables.CANDLES.indexOf("vwap");
    public static final int AVERAGE_PRICE = Tables.CANDLES.indexOf("avg_price");
    public static final int STATUS = Tables.CANDLES.indexOf("status");
    public static final int REVISION = Tables.CANDLES.indexOf("revision");
    public static final int NEWS_COUNT = Tables.CANDLES.indexOf("news_count");
    public static final int SENTIMENT = Tables.CANDLES.indexOf("sentiment");
    public static final int MACRO = Tables.CANDLES.indexOf("macro");
    public static final int FIRST_TRADE_ID = Tables.CANDLES.indexOf("first_trade_id");
    public static final int LAST_TRADE_ID = Tables.CANDLES.indexOf("last_trade_id");
    public static final int LAST_TRADE_TIME = Tables.CANDLES.indexOf("last_trade_time");

    private CandleColumns() {}

    public static Instrument instrument(@Nullable Object[] row) {
        return new Instrument((String) requireNonNull(row[VENUE]), (String) requireNonNull(row[SYMBOL]));
    }

    public static Width width(@Nullable Object[] row) {
        return Width.parse("width", (String) requireNonNull(row[WIDTH]));
    }

    public static long startMicros(@Nullable Object[] row) {
        return (Long) requireNonNull(row[START]);
    }

    public static CandleStatus status(@Nullable Object[] row) {
        return CandleStatus.of((String) requireNonNull(row[STATUS]));
    }

    /** A mean, as it is stored; null for a mean of nothing. */
    static @Nullable BigDecimal quotient(BigDecimal sum, BigDecimal weight) {
        if (weight.signum() == 0) {
            return null;
        }
        BigDecimal mean = sum.divide(weight, Decimals.SCALE, RoundingMode.HALF_EVEN);
        return Decimals.fits(mean) ? Decimals.rounded(mean.stripTrailingZeros()) : null;
    }
}
