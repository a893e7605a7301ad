package dev.tickweave.history.market;

import dev.tickweave.core.market.Instrument;
import java.util.List;
import java.util.function.Consumer;

/**
 * The candles of one instrument, with the headlines and macro releases beside them. Ranges are {@code [from,
 * to)} in microseconds, and {@code Long.MIN_VALUE} and {@code Long.MAX_VALUE} leave them open.
 */
public interface EventHistory {
    Instrument instrument();

    /** The closed candles of every stored width that start in the range, in the order of {@link PriceBar#BY_START}. */
    void bars(long fromMicros, long toMicros, Consumer<PriceBar> each);

    /** The headlines that became known in the range, in any order. */
    void headlines(long fromMicros, long toMicros, HeadlineFilter filter, Consumer<NewsItem> each);

    /** Every release of every indicator, in any order. */
    List<MacroRelease> releases();
}
