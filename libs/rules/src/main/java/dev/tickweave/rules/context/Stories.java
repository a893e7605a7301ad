package dev.tickweave.rules.context;

import dev.tickweave.core.time.Micros;
import dev.tickweave.sentiment.Gist;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Puts an article in the story of the most alike article known before it, or else starts a story under its own id.
 * Articles must come in the order in which they became known, apart from those that the shelf holds already.
 */
public final class Stories {
    /** How far apart two reports of one event may be published, and become known. */
    private static final long SPAN = 6 * Micros.HOUR;

    private static final int MOST_COMPARED = 500;

    /** Most articles that are loaded are never compared, so their words are read only when needed. */
    private final class Report {
        final Headline headline;
        private @Nullable Gist gist;

        Report(Headline headline) {
            this.headline = headline;
        }

        Gist gist() {
            if (gist == null) {
                reader = reader == null ? new Gist.Reader() : reader;
                gist = reader.read(headline.title());
            }
            return gist;
        }
    }

    private final LongFunction<List<Headline>> shelf;
    private final NavigableMap<Headline, Report> recent = new TreeMap<>(Headline.BY_KNOWN);
    private final NavigableSet<Long> loadedDays = new TreeSet<>();
    private Gist.@Nullable Reader reader;

    /** @param shelf the stored articles that became known on an epoch day */
    public Stories(LongFunction<List<Headline>> shelf) {
        this.shelf = shelf;
    }

    /** The articles with their stories, in the order in which they became known. */
    public List<Headline> place(List<Headline> articles) {
        return articles.stream().sorted(Headline.BY_KNOWN).map(this::place).toList();
    }

    private Headline place(Headline article) {
        hold(dayOf(article.knownMicros() - SPAN), dayOf(article.knownMicros()));
        Report report = new Report(article);
        String story = article.id();
        double best = 0;
        Iterator<Report> earlier =
                recent.headMap(article, false).descendingMap().values().iterator();
        for (int compared = 0; compared < MOST_COMPARED && earlier.hasNext(); compared++) {
            Report other = earlier.next();
            if (other.headline.knownMicros() < article.knownMicros() - SPAN) {
                break;
            }
            if (Math.abs(other.headline.publishedMicros() - article.publishedMicros()) <= SPAN) {
                double likeness = report.gist().likeness(other.gist());
                if (likeness >= Gist.SAME_EVENT && likeness > best) {
                    best = likeness;
                    story = other.headline.storyId();
                }
            }
        }
        Report placed = new Report(article.inStory(story));
        placed.gist = report.gist;
        recent.put(article, placed);
        return placed.headline;
    }

    /** Holds these one or two days, and no others. */
    private void hold(long firstDay, long lastDay) {
        if (loadedDays.removeIf(day -> day < firstDay || day > lastDay)) {
            recent.keySet().removeIf(headline -> !loadedDays.contains(dayOf(headline.knownMicros())));
        }
        for (long day = firstDay; day <= lastDay; day++) {
            if (loadedDays.add(day)) {
                shelf.apply(day).forEach(headline -> recent.put(headline, new Report(headline)));
            }
        }
    }

    private static long dayOf(long micros) {
        return Math.floorDiv(micros, Micros.DAY);
    }
}
