package dev.tickweave.rules.context;

import dev.tickweave.core.time.Micros;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The articles on one asset, market-wide ones included, by when they became known and by when they were published. */
public final class AssetNews {
    private static final long RELEVANT_FOR = 24 * Micros.HOUR;

    private final NavigableMap<Long, List<Headline>> byKnown = new TreeMap<>();
    private final NavigableMap<Long, List<Headline>> byPublished = new TreeMap<>();

    void add(Headline headline) {
        insert(byKnown, headline.knownMicros(), headline);
        insert(byPublished, headline.publishedMicros(), headline);
    }

    /** The last article that became known at or before this time, within 24 hours. */
    public @Nullable Headline latestKnownAt(long timeMicros) {
        Map.Entry<Long, List<Headline>> latest = byKnown.floorEntry(timeMicros);
        return latest == null || timeMicros - latest.getKey() > RELEVANT_FOR
                ? null
                : latest.getValue().get(latest.getValue().size() - 1);
    }

    /** Oldest first; both bounds are inclusive. */
    public List<Headline> knownBetween(long fromMicros, long toMicros) {
        return between(byKnown, fromMicros, toMicros);
    }

    /** Oldest first; both bounds are inclusive. */
    public List<Headline> publishedBetween(long fromMicros, long toMicros) {
        return between(byPublished, fromMicros, toMicros);
    }

    private static void insert(NavigableMap<Long, List<Headline>> index, long time, Headline headline) {
        List<Headline> together = index.computeIfAbsent(time, unused -> new ArrayList<>(1));
        together.add(headline);
        together.sort(Headline.BY_KNOWN);
    }

    private static List<Headline> between(NavigableMap<Long, List<Headline>> index, long from, long to) {
        Map.Entry<Long, List<Headline>> entry = index.ceilingEntry(from);
        if (entry == null || entry.getKey() > to) {
            return List.of();
        }
        List<Headline> found = new ArrayList<>();
        for (; entry != null && entry.getKey() <= to; entry = index.higherEntry(entry.getKey())) {
            found.addAll(entry.getValue());
        }
        return found;
    }
}
