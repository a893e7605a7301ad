package dev.tickweave.rules.context;

import dev.tickweave.core.time.Micros;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The articles on one asset, market-wide ones included, by when they became known and by when they were published. It
 * is quickest when asked in time order.
 */
public final class AssetNews {
    private static final long RELEVANT_FOR = Micros.DAY;

    private final Articles articles;
    private final String asset;
    private final Timeline known = new Timeline(NewsTime.KNOWN);
    private final Timeline published = new Timeline(NewsTime.PUBLISHED);

    AssetNews(Articles articles, String asset) {
        this.articles = articles;
        this.asset = asset;
    }

    /** The last article that became known at or before this time, within 24 hours. */
    public @Nullable Headline latestKnownAt(long timeMicros) {
        for (long day = dayOf(timeMicros); day >= dayOf(timeMicros - RELEVANT_FOR); day--) {
            Page page = known.page(day);
            int count = page.countBefore(timeMicros + 1);
            if (count > 0) {
                return timeMicros - page.times[count - 1] > RELEVANT_FOR ? null : page.headlines.get(count - 1);
            }
        }
        return null;
    }

    /** Oldest first; both bounds are inclusive. Every day between them is fetched. */
    public List<Headline> knownBetween(long fromMicros, long toMicros) {
        return known.between(fromMicros, toMicros);
    }

    /** Oldest first; both bounds are inclusive. Every day between them is fetched. */
    public List<Headline> publishedBetween(long fromMicros, long toMicros) {
        return published.between(fromMicros, toMicros);
    }

    private static long dayOf(long timeMicros) {
        return Math.floorDiv(timeMicros, Micros.DAY);
    }

    /** Holds two days, so that a span across midnight fetches neither again. */
    private final class Timeline {
        private final NewsTime time;
        private final @Nullable Page[] pages = new Page[2];

        Timeline(NewsTime time) {
            this.time = time;
        }

        Page page(long day) {
            int slot = (int) (day & 1);
            Page page = pages[slot];
            if (page == null || page.day != day || page.version != articles.version()) {
                List<Headline> headlines = articles.on(new Articles.Day(time, day)).stream()
                        .filter(headline -> headline.isAbout(asset))
                        .toList();
                page = new Page(day, articles.version(), headlines, time);
                pages[slot] = page;
            }
            return page;
        }

        List<Headline> between(long fromMicros, long toMicros) {
            List<Headline> found = List.of();
            for (long day = dayOf(fromMicros); day <= dayOf(toMicros); day++) {
                Page page = page(day);
                int first = page.countBefore(fromMicros);
                if (first < page.times.length && page.times[first] <= toMicros) {
                    found = found.isEmpty() ? new ArrayList<>() : found;
                    found.addAll(page.headlines.subList(first, page.countBefore(toMicros + 1)));
                }
            }
            return found;
        }
    }

    /** One day's articles on the asset, oldest first. */
    private static final class Page {
        final long day;
        final long version;
        final List<Headline> headlines;
        final long[] times;

        Page(long day, long version, List<Headline> headlines, NewsTime time) {
            this.day = day;
            this.version = version;
            this.headlines = headlines;
            this.times = headlines.stream().mapToLong(time::of).toArray();
        }

        int countBefore(long timeMicros) {
            int low = 0;
            for (int high = times.length; low < high; ) {
                int middle = (low + high) >>> 1;
                if (times[middle] < timeMicros) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            return low;
        }
    }
}
