package dev.tickweave.recordings;

import dev.tickweave.core.candle.Width;
import dev.tickweave.recordings.text.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * What a file may not say about itself. A symbol or series here outranks the file's name, but not its content.
 *
 * @param width that of candles whose rows have no close time
 */
public record ReadOptions(
        @Nullable String symbol,
        @Nullable String series,
        @Nullable Width width,
        Spelling spelling,
        MarketOptions market) {
    public static final ReadOptions NONE = new ReadOptions(null, null, Spelling.DETECT);

    public ReadOptions(@Nullable String symbol, @Nullable String series, Spelling spelling) {
        this(symbol, series, null, spelling);
    }

    public ReadOptions(@Nullable String symbol, @Nullable String series, @Nullable Width width, Spelling spelling) {
        this(symbol, series, width, spelling, MarketOptions.NONE);
    }
}
