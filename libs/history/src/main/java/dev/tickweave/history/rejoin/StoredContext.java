package dev.tickweave.history.rejoin;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.stores.Stores;
import dev.tickweave.lake.RowSource;
import dev.tickweave.rules.context.Articles;
import dev.tickweave.rules.context.Headline;
import dev.tickweave.rules.context.MacroHistory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** The lake's articles and macro values. Articles are held for a span of days at a time, so memory stays flat. */
public final class StoredContext {
    private static final int MOST_HELD_ARTICLES = 100_000;

    private final RowSource news;
    private final int mostHeld;
    private final MacroHistory macro;
    private final NavigableMap<Long, Integer> articlesByDay = new TreeMap<>();
    private @Nullable RowJoins held;

    public StoredContext(Stores stores) {
        this(stores.rows(Tables.NEWS, Stores.UNDATED), stores.rows(Tables.MACRO, Stores.UNDATED));
    }

    public StoredContext(RowSource news, RowSource macro) {
        this(news, macro, MOST_HELD_ARTICLES);
    }

    /** A span is at least one day, however many articles that has. */
    public StoredContext(RowSource news, RowSource macro, int mostHeld) {
        this.news = news;
        this.mostHeld = mostHeld;
        this.macro = MacroHistory.of(ContextRows.releases(macro));
        int known = Tables.NEWS.indexOf("known_at");
        news.forEach(row ->
                articlesByDay.merge(Micros.floor((Long) requireNonNull(row[known]), Micros.DAY), 1, Integer::sum));
    }

    /** The joins for a span that includes this day. Asking for days in order reads the articles least often. */
    public RowJoins on(long day) {
        RowJoins joins = held;
        if (joins == null || !joins.covers(day)) {
            held = null;
            long end = endOfSpanFrom(day);
            joins = new RowJoins(day, end, Articles.of(headlinesAround(day, end)), macro);
            held = joins;
        }
        return joins;
    }

    private long endOfSpanFrom(long day) {
        int articles = 0;
        for (Map.Entry<Long, Integer> later : articlesByDay.tailMap(day, false).entrySet()) {
            articles += later.getValue();
            if (articles > mostHeld) {
                return later.getKey();
            }
        }
        return Long.MAX_VALUE - Micros.DAY;
    }

    /** No join reaches further than a day from its row. */
    private List<Headline> headlinesAround(long fromMicros, long toMicros) {
        LongPredicate near = time -> time >= fromMicros - Micros.DAY && time < toMicros + Micros.DAY;
        List<Headline> headlines = new ArrayList<>();
        news.forEach(row -> {
            Headline headline = ContextRows.headline(row);
            if (near.test(headline.knownMicros()) || near.test(headline.publishedMicros())) {
                headlines.add(headline);
            }
        });
        return headlines;
    }
}
