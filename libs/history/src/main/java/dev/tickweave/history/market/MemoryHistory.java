package dev.tickweave.history.market;

import dev.tickweave.core.market.Instrument;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Consumer;

/** A history that is held in memory, and added to in any order. */
public final class MemoryHistory implements MarketHistory {
    private final Instrument instrument;
    private final NavigableSet<PriceBar> bars = new TreeSet<>(PriceBar.BY_START);
    private final List<NewsItem> headlines = new ArrayList<>();
    private final List<MacroRelease> releases = new ArrayList<>();
    private final Map<Gauge, List<GaugeReading>> readings = new EnumMap<>(Gauge.class);

    public MemoryHistory(Instrument instrument) {
        this.instrument = instrument;
    }

    /** Replaces any bar of the same window. */
    public MemoryHistory add(PriceBar bar) {
        bars.remove(bar);
        bars.add(bar);
        return this;
    }

    public MemoryHistory add(NewsItem headline) {
        headlines.add(headline);
        return this;
    }

    public MemoryHistory add(MacroRelease release) {
        releases.add(release);
        return this;
    }

    public MemoryHistory add(Gauge gauge, GaugeReading reading) {
        readings.computeIfAbsent(gauge, unused -> new ArrayList<>()).add(reading);
        return this;
    }

    @Override
    public Instrument instrument() {
        return instrument;
    }

    @Override
    public void bars(long fromMicros, long toMicros, Consumer<PriceBar> each) {
        bars.subSet(before(fromMicros), before(toMicros)).forEach(each);
    }

    @Override
    public void headlines(long fromMicros, long toMicros, HeadlineFilter filter, Consumer<NewsItem> each) {
        headlines.stream()
                .filter(item -> item.knownMicros() >= fromMicros && item.knownMicros() < toMicros)
                .filter(filter.predicate())
                .forEach(each);
    }

    @Override
    public List<MacroRelease> releases() {
        return List.copyOf(releases);
    }

    @Override
    public void readings(Gauge gauge, long fromMicros, long toMicros, Consumer<GaugeReading> each) {
        readings.getOrDefault(gauge, List.of()).stream()
                .filter(reading -> reading.timeMicros() >= fromMicros && reading.timeMicros() < toMicros)
                .forEach(each);
    }

    /** Sorts before every bar that starts at this time. */
    private static PriceBar before(long micros) {
        return new PriceBar(micros, Long.MIN_VALUE, 0, 0, 0, 0, 0, "");
    }
}
