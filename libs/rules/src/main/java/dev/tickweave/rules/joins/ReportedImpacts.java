package dev.tickweave.rules.joins;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.candles.ReportedWindows;
import dev.tickweave.rules.context.AssetNews;
import dev.tickweave.rules.context.Headline;
import dev.tickweave.rules.task.Journal;
import dev.tickweave.rules.task.Outbox;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * One instrument's rows of {@code news_impact} that come from reported candles. The narrowest candle that holds the
 * moment of publication sets the width, and moves are measured from its start. A row from trades takes its place only
 * if it has every return. Owned by a single stream task.
 */
public final class ReportedImpacts {
    /** The widths that divide at least one horizon, narrowest first. */
    public static final List<Width> WIDTHS = List.of(Width.M1, Width.M3, Width.M5, Width.M15, Width.M30);

    private static final long BEFORE = 5 * Micros.MINUTE;
    private static final long AFTER = 30 * Micros.MINUTE;

    private final Instrument instrument;
    private final AssetNews news;
    private final Moves moves;
    private final ReportedWindows windows;
    private final ReportedCloses closes;
    private final Outbox outbox;
    private final Set<Headline> due = new LinkedHashSet<>();

    public ReportedImpacts(
            Instrument instrument,
            AssetNews news,
            Moves moves,
            ReportedWindows windows,
            Outbox outbox,
            Journal journal) {
        this.instrument = instrument;
        this.news = news;
        this.moves = moves;
        this.windows = windows;
        this.closes = new ReportedCloses(windows, journal);
        this.outbox = outbox;
    }

    /**
     * A headline's row from candles of one of the {@link #WIDTHS}, or null if the candle of its publication is absent.
     *
     * @param candles gives the candle that starts at a time
     */
    public static @Nullable Object @Nullable [] row(
            Instrument instrument, Headline headline, Width width, LongFunction<@Nullable ReportedCandle> candles) {
        if (candles.apply(width.floor(headline.publishedMicros())) == null) {
            return null;
        }
        return measure(instrument, headline, width, start -> {
            ReportedCandle candle = candles.apply(start);
            return candle == null ? null : ReportedCloses.Close.of(candle);
        });
    }

    /** Whether reported candles give this headline a row. */
    public boolean covers(Headline headline) {
        return widthFor(headline) != null;
    }

    public void add(Headline headline) {
        if (covers(headline)) {
            due.add(headline);
        }
    }

    public void add(List<ReportedCandle> candles) {
        // The times of publication that each candle bears on. Neighbours are joined, and looked up once.
        NavigableMap<Long, Long> spans = new TreeMap<>();
        for (ReportedCandle candle : candles) {
            if (WIDTHS.contains(candle.width())) {
                closes.add(candle);
                spans.merge(
                        candle.startMicros() - AFTER,
                        candle.endMicros() + BEFORE + candle.width().micros(),
                        Math::max);
            }
        }
        while (!spans.isEmpty()) {
            long from = spans.firstKey();
            long to = from;
            while (!spans.isEmpty() && spans.firstKey() <= to) {
                to = Math.max(to, requireNonNull(spans.pollFirstEntry()).getValue());
            }
            due.addAll(news.publishedBetween(from, to));
        }
    }

    public void settle() {
        for (Headline headline : due) {
            Width width = widthFor(headline);
            if (width != null && holdsAllReported(width, headline) && !tradesProveAll(headline)) {
                outbox.row(Tables.NEWS_IMPACT, measure(instrument, headline, width, start -> closes.get(width, start)));
            }
        }
        due.clear();
        closes.save();
    }

    private @Nullable Width widthFor(Headline headline) {
        for (Width width : WIDTHS) {
            if (windows.contains(width, headline.publishedMicros())) {
                return width;
            }
        }
        return null;
    }

    /** Measuring without a candle that is stored but no longer held would put nulls over good figures. */
    private boolean holdsAllReported(Width width, Headline headline) {
        long start = width.floor(headline.publishedMicros());
        for (long at = width.ceiling(start - BEFORE) - width.micros(); at < start + AFTER; at += width.micros()) {
            if (closes.get(width, at) == null && windows.contains(width, at)) {
                return false;
            }
        }
        return true;
    }

    private boolean tradesProveAll(Headline headline) {
        long minute = Width.M1.floor(headline.publishedMicros());
        return moves.between(minute - BEFORE, minute + AFTER) != null
                || LongStream.iterate(minute - BEFORE, at -> at <= minute + AFTER, at -> at + Width.M5.micros())
                        .allMatch(moves.candles()::isSealedWhole);
    }

    private static @Nullable Object[] measure(
            Instrument instrument,
            Headline headline,
            Width width,
            LongFunction<ReportedCloses.@Nullable Close> closes) {
        Series series = new Series(width, closes);
        long start = width.floor(headline.publishedMicros());
        Double before = series.move(start - BEFORE, start);
        Double after = series.move(start, start + BEFORE);
        double ratio = before == null || after == null
                ? Double.NaN
                : series.volume(start, start + BEFORE) / series.volume(start - BEFORE, start);
        return new Object[] {
            headline.id(),
            instrument.venue(),
            instrument.symbol(),
            headline.publishedMicros(),
            headline.sentiment(),
            before,
            series.move(start, start + Micros.MINUTE),
            after,
            series.move(start, start + AFTER),
            Double.isFinite(ratio) ? ratio : null
        };
    }

    private record Series(Width width, LongFunction<ReportedCloses.@Nullable Close> closes) {
        /** Null unless whole candles make up the span, and one ends at its start. */
        @Nullable
        Double move(long fromMicros, long toMicros) {
            if ((toMicros - fromMicros) % width.micros() != 0) {
                return null;
            }
            for (long at = fromMicros - width.micros(); at < toMicros; at += width.micros()) {
                if (closes.apply(at) == null) {
                    return null;
                }
            }
            return Moves.fraction(
                    endingAt(fromMicros).price(), endingAt(toMicros).price());
        }

        double volume(long fromMicros, long toMicros) {
            return LongStream.iterate(fromMicros + width.micros(), end -> end <= toMicros, end -> end + width.micros())
                    .mapToDouble(end -> endingAt(end).volume())
                    .sum();
        }

        private ReportedCloses.Close endingAt(long timeMicros) {
            return requireNonNull(closes.apply(timeMicros - width.micros()));
        }
    }
}
