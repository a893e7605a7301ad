package dev.tickweave.history.candles;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tickweave.core.candle.Width;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.RowFilter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** Finds the windows that have no candle, though reported candles of their width lie on both sides. */
public final class MissingReports {
    /** The candles of {@code [from, to)} are missing. */
    public record Span(Instrument instrument, Width width, long fromMicros, long toMicros) {
        public long candles() {
            return (toMicros - fromMicros) / width.micros();
        }
    }

    private record Series(String venue, String symbol, String width) {}

    private static final List<String> KEY = Tables.CANDLES.key();

    private MissingReports() {}

    /** Latest first. A window that trades or narrower reports give a candle is not missing. */
    public static List<Span> find(LakeReader lake) {
        List<Span> between = new ArrayList<>();
        starts(lake, Tables.REPORTED_CANDLES, RowFilter.ALL).forEach((series, runs) -> {
            Instrument instrument = new Instrument(series.venue(), series.symbol());
            runs.forEach((start, end) -> Optional.ofNullable(runs.higherKey(start))
                    .ifPresent(next ->
                            between.add(new Span(instrument, Width.parse("width", series.width()), end, next))));
        });
        if (between.isEmpty()) {
            return between;
        }
        Map<Series, NavigableMap<Long, Long>> stored = starts(
                lake,
                Tables.CANDLES,
                new RowFilter(
                        null,
                        between.stream().mapToLong(Span::fromMicros).min().orElseThrow(),
                        between.stream().mapToLong(Span::toMicros).max().orElseThrow()));
        return between.stream()
                .flatMap(span -> uncovered(span, stored).stream())
                .sorted(Comparator.comparingLong(Span::fromMicros).reversed())
                .toList();
    }

    private static List<Span> uncovered(Span span, Map<Series, NavigableMap<Long, Long>> stored) {
        Width width = span.width();
        NavigableMap<Long, Long> covered = new TreeMap<>(Map.of(span.toMicros(), span.toMicros()));
        for (Width part : Width.ALL) {
            NavigableMap<Long, Long> runs = stored.get(
                    new Series(span.instrument().venue(), span.instrument().symbol(), part.label()));
            if (runs != null && part.divides(width)) {
                long first = requireNonNullElse(runs.floorKey(span.fromMicros()), span.fromMicros());
                runs.subMap(first, span.toMicros())
                        .forEach((start, end) -> covered.merge(width.floor(start), width.ceiling(end), Math::max));
            }
        }
        List<Span> missing = new ArrayList<>();
        long at = span.fromMicros();
        for (Map.Entry<Long, Long> run : covered.entrySet()) {
            if (run.getKey() > at) {
                missing.add(new Span(span.instrument(), width, at, run.getKey()));
            }
            at = Math.max(at, run.getValue());
        }
        return missing;
    }

    /** For each series, the start and end of every unbroken run of its candles. */
    private static Map<Series, NavigableMap<Long, Long>> starts(LakeReader lake, Table table, RowFilter filter) {
        Map<Series, NavigableMap<Long, Long>> found = new HashMap<>();
        lake.table(table.name())
                .ifPresent(stored -> stored.select(KEY, filter, table.timeColumn(), row -> {
                    Series series = new Series(String.valueOf(row[0]), String.valueOf(row[1]), String.valueOf(row[2]));
                    NavigableMap<Long, Long> runs = found.computeIfAbsent(series, unused -> new TreeMap<>());
                    long start = (Long) requireNonNull(row[3]);
                    long end = start + Width.parse("width", series.width()).micros();
                    Map.Entry<Long, Long> before = runs.floorEntry(start);
                    runs.merge(
                            before != null && before.getValue() >= start ? before.getKey() : start,
                            requireNonNullElse(runs.remove(end), end),
                            Math::max);
                }));
        return found;
    }
}
