package dev.tickweave.recordings;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.candle.Width;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.time.Micros;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Works out the width of a file's candles from the first of them. */
final class CandleSpacing {
    /** Fewer candles may lie far apart by chance, so the file's name is believed first. */
    private static final int TELLING_CANDLES = 10;

    private static final Pattern NAMED = Pattern.compile("(?<![A-Za-z0-9])\\d{1,2}[mhd](?![A-Za-z0-9])");

    private final NavigableSet<Long> starts = new TreeSet<>();
    private final List<Long> lengths = new ArrayList<>();

    /** @param endMicros the window's end or its last instant, where the row gives one */
    void add(long startMicros, @Nullable Long endMicros) {
        starts.add(startMicros);
        if (endMicros != null && endMicros > startMicros) {
            lengths.add(Micros.floor(endMicros - startMicros + Micros.SECOND - 1, Micros.SECOND));
        }
    }

    /** Close times decide. Without them {@code given} does, then the spacing, and last the file's name. */
    Width width(@Nullable Width given, String fileName) {
        Optional<Long> length = commonest(lengths);
        Optional<Width> stated = length.flatMap(Width::ofMicros);
        if (stated.isPresent() && given != null && stated.get() != given) {
            throw Refusal.BAD_VALUE.because("its close times make its candles "
                    + stated.get().label() + " wide, not " + given.label() + "; leave --width out");
        }
        if (given != null) {
            return given;
        }
        Optional<Width> named = named(fileName).filter(this::holdsMost);
        return stated.or(() -> named.filter(width -> starts.size() < TELLING_CANDLES))
                .or(this::spaced)
                .or(() -> named)
                .orElseThrow(this::unknown);
    }

    private Optional<Width> spaced() {
        return Width.ALL.stream()
                .filter(width -> holdsMost(width) && neighbours(width) > 0)
                .max(Comparator.comparingLong(this::neighbours).thenComparing(Comparator.naturalOrder()));
    }

    private long neighbours(Width width) {
        return starts.stream()
                .filter(start -> width.floor(start) == start
                        && Long.valueOf(start + width.micros()).equals(starts.higher(start)))
                .count();
    }

    /** A few candles off the grid are faults of their own. Many mean another width. */
    private boolean holdsMost(Width width) {
        return 3 * starts.stream().filter(start -> width.floor(start) == start).count() >= 2L * starts.size();
    }

    private RefusedException unknown() {
        List<Long> steps = starts.stream()
                .skip(1)
                .map(start -> start - requireNonNull(starts.lower(start)))
                .toList();
        return Refusal.BAD_VALUE.because(commonest(steps)
                .map(step -> "its candles are "
                        + Duration.ofMillis(step / Micros.MILLI)
                                .toString()
                                .substring(2)
                                .toLowerCase(Locale.ROOT)
                        + " apart from " + Micros.toIso(starts.first()) + ", but a width is one of "
                        + Width.labels(Width.ALL)
                        + ", counted from midnight UTC; if some are only left out, give --width")
                .orElse("one candle does not show its width; add --width, such as 5m"));
    }

    private static Optional<Width> named(String fileName) {
        return NAMED.matcher(fileName.substring(fileName.lastIndexOf('/') + 1))
                .results()
                .flatMap(word -> Width.named(word.group()).stream())
                .findFirst();
    }

    private static Optional<Long> commonest(List<Long> values) {
        return values.stream().collect(Collectors.groupingBy(value -> value, Collectors.counting())).entrySet().stream()
                .max(Map.Entry.<Long, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .map(Map.Entry::getKey);
    }
}
