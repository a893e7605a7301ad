package dev.tickweave.rules.joins;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.candles.ReportedWindows;
import dev.tickweave.rules.task.Journal;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The closes and volumes of one instrument's reported candles that a headline may yet need: the hours last written, and
 * those beside a window that is still to come. Owned by a single stream task.
 */
final class ReportedCloses {
    private static final int MOST_RECENT_HOURS = 36;
    private static final int MOST_EDGE_HOURS = 240;

    /** The volume is NaN where the venue gave none. */
    record Close(double price, double volume) {
        static Close of(ReportedCandle candle) {
            BigDecimal volume = candle.volume();
            return new Close(candle.close().doubleValue(), volume == null ? Double.NaN : volume.doubleValue());
        }
    }

    private record Hour(Width width, long startMicros) {
        static Hour of(Width width, long timeMicros) {
            return new Hour(width, Micros.floor(timeMicros, Micros.HOUR));
        }

        String key() {
            return width.label() + ' ' + startMicros;
        }
    }

    private final ReportedWindows windows;
    private final Journal journal;
    private final Map<Hour, Map<Long, Close>> closes = new HashMap<>();

    /** Least recently written first, as are the edges. */
    private final Set<Hour> recent = new LinkedHashSet<>();

    private final Set<Hour> edges = new LinkedHashSet<>();
    private final Set<Hour> changed = new LinkedHashSet<>();
    private final Set<Hour> journalled = new HashSet<>();

    ReportedCloses(ReportedWindows windows, Journal journal) {
        this.windows = windows;
        this.journal = journal;
        journal.restore(in -> {
            Map<Long, Close> hour = new TreeMap<>();
            closes.put(new Hour(Width.parse("width", in.text()), in.signed()), hour);
            for (int left = in.count(); left > 0; left--) {
                hour.put(in.signed(), new Close(in.real(), in.real()));
            }
        });
        closes.keySet().stream()
                .sorted(Comparator.comparingLong(Hour::startMicros))
                .forEach(recent::add);
        journalled.addAll(recent);
    }

    @Nullable
    Close get(Width width, long startMicros) {
        return closes.getOrDefault(Hour.of(width, startMicros), Map.of()).get(startMicros);
    }

    void add(ReportedCandle candle) {
        Hour hour = Hour.of(candle.width(), candle.startMicros());
        closes.computeIfAbsent(hour, unused -> new TreeMap<>()).put(candle.startMicros(), Close.of(candle));
        edges.remove(hour);
        recent.remove(hour);
        recent.add(hour);
        changed.add(hour);
    }

    /** Call after all that reads the closes in a commit, since it forgets old hours. */
    void save() {
        while (recent.size() > MOST_RECENT_HOURS) {
            Hour oldest = takeFirst(recent);
            if (isSurrounded(oldest)) {
                forget(oldest);
            } else {
                edges.add(oldest);
            }
        }
        while (edges.size() > MOST_EDGE_HOURS) {
            forget(takeFirst(edges));
        }
        for (Hour hour : changed) {
            journalled.add(hour);
            journal.put(
                    hour.key(),
                    out -> out.text(hour.width().label())
                            .signed(hour.startMicros())
                            .each(
                                    requireNonNull(closes.get(hour)).entrySet(),
                                    close -> out.signed(close.getKey())
                                            .real(close.getValue().price())
                                            .real(close.getValue().volume())));
        }
        changed.clear();
    }

    private boolean isSurrounded(Hour hour) {
        long end = hour.startMicros() + 2 * Micros.HOUR;
        for (long at = hour.startMicros() - Micros.HOUR;
                at < end;
                at += hour.width().micros()) {
            if (!windows.contains(hour.width(), at)) {
                return false;
            }
        }
        return true;
    }

    private void forget(Hour hour) {
        closes.remove(hour);
        changed.remove(hour);
        if (journalled.remove(hour)) {
            journal.remove(hour.key());
        }
    }

    private static Hour takeFirst(Set<Hour> hours) {
        Hour first = hours.iterator().next();
        hours.remove(first);
        return first;
    }
}
