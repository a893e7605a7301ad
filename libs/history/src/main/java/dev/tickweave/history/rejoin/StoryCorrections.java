package dev.tickweave.history.rejoin;

import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.stores.Days;
import dev.tickweave.lake.RowSource;
import dev.tickweave.rules.context.Headline;
import dev.tickweave.rules.context.Stories;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Puts stored articles in the stories that they would be in had they arrived in order. Those of version 0.1.0 have no
 * story until they are scored again.
 */
public final class StoryCorrections {
    private static final int MOST_HELD_ARTICLES = 100_000;
    private static final int ID = Tables.NEWS.indexOf("news_id");
    private static final int STORY = Tables.NEWS.indexOf("story_id");

    private final RowSource stored;
    private final Map<String, String> corrected = new HashMap<>();
    private final Days affected = new Days();
    /** The day's articles that have no story. Later ones may still join them. */
    private final Map<Long, List<Headline>> storyless = new HashMap<>();

    private final Stories stories = new Stories(day -> storyless.getOrDefault(day, List.of()));

    public StoryCorrections(RowSource stored) {
        this.stored = stored;
        NavigableMap<Long, Integer> articlesByDay = new TreeMap<>();
        stored.filter(row -> row[STORY] != null)
                .forEach(row -> articlesByDay.merge(dayOf(ContextRows.headline(row)), 1, Integer::sum));
        while (!articlesByDay.isEmpty()) {
            long first = articlesByDay.firstKey();
            long last = first;
            for (int held = 0; held < MOST_HELD_ARTICLES && !articlesByDay.isEmpty(); ) {
                last = articlesByDay.firstKey();
                held += articlesByDay.pollFirstEntry().getValue();
            }
            correct(first, last);
        }
    }

    public boolean isEmpty() {
        return corrected.isEmpty();
    }

    /** The whole table. */
    public RowSource rows() {
        return stored.map(row -> {
            String story = corrected.get((String) row[ID]);
            if (story != null) {
                row[STORY] = story;
            }
            return row;
        });
    }

    /** The days whose alerts may name a corrected story. */
    public Days affected() {
        return affected;
    }

    private void correct(long firstDay, long lastDay) {
        Map<String, Headline> held = new HashMap<>();
        storyless.clear();
        stored.forEach(row -> {
            Headline article = ContextRows.headline(row);
            long day = dayOf(article);
            if (row[STORY] == null && day >= firstDay - 1 && day <= lastDay) {
                storyless.computeIfAbsent(day, unused -> new ArrayList<>()).add(article);
            } else if (day >= firstDay && day <= lastDay) {
                held.put(article.id(), article);
            }
        });
        for (Headline placed : stories.place(List.copyOf(held.values()))) {
            if (!placed.equals(held.get(placed.id()))) {
                corrected.put(placed.id(), placed.storyId());
                affected.add(placed.knownMicros(), placed.knownMicros() + Micros.HOUR);
            }
        }
    }

    private static long dayOf(Headline article) {
        return Math.floorDiv(article.knownMicros(), Micros.DAY);
    }
}
