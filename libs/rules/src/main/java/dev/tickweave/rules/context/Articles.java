package dev.tickweave.rules.context;

import dev.tickweave.core.time.Micros;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Every article, once each, fetched a day at a time. Only the days last asked for are held. Owned by one thread. */
public final class Articles {
    private static final int MOST_DAYS = 12;

    /** The articles whose time of one kind falls on one day. */
    record Day(NewsTime time, long epochDay) {
        static Day of(NewsTime time, Headline headline) {
            return new Day(time, Math.floorDiv(time.of(headline), Micros.DAY));
        }
    }

    /** Where the articles are kept. It gives them in any order. */
    interface Shelf {
        List<Headline> on(Day day);
    }

    private final Shelf shelf;
    /** Least recently used first. */
    private final Map<Day, List<Headline>> days = new LinkedHashMap<>();

    private long version;

    Articles(Shelf shelf) {
        this.shelf = shelf;
    }

    /** Just these articles, held in memory. */
    public static Articles of(Collection<Headline> headlines) {
        Map<Day, List<Headline>> byDay = new HashMap<>();
        for (NewsTime time : NewsTime.values()) {
            headlines.forEach(headline -> byDay.computeIfAbsent(Day.of(time, headline), unused -> new ArrayList<>())
                    .add(headline));
        }
        return new Articles(day -> byDay.getOrDefault(day, List.of()));
    }

    /** A live view: it shows articles that come later too. */
    public AssetNews about(String asset) {
        return new AssetNews(this, asset);
    }

    /** The articles of the same story that became known before this one, on its day or the day before. */
    public List<Headline> earlierInStory(Headline headline) {
        if (headline.storyId().equals(headline.id())) {
            return List.of();
        }
        Day day = Day.of(NewsTime.KNOWN, headline);
        return Stream.of(new Day(NewsTime.KNOWN, day.epochDay() - 1), day)
                .flatMap(each -> on(each).stream())
                .filter(other ->
                        other.storyId().equals(headline.storyId()) && Headline.BY_KNOWN.compare(other, headline) < 0)
                .toList();
    }

    /** Oldest first. */
    List<Headline> on(Day day) {
        List<Headline> headlines = days.remove(day);
        if (headlines == null) {
            headlines = shelf.on(day).stream().sorted(day.time().order()).toList();
        }
        days.put(day, headlines);
        if (days.size() > MOST_DAYS) {
            days.remove(days.keySet().iterator().next());
        }
        return headlines;
    }

    /** Changes whenever what was fetched before may be out of date. */
    long version() {
        return version;
    }

    void shelfChanged() {
        days.clear();
        version++;
    }
}
