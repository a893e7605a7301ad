package dev.tickweave.history.rejoin;

import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.table.Tables;
import dev.tickweave.history.stores.Days;
import dev.tickweave.lake.RowSource;
import dev.tickweave.rules.context.ArticleReader;
import dev.tickweave.rules.context.Headline;
import dev.tickweave.sentiment.AssetTagger;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Scores and tags stored articles again. A score or tags that came with an article are its source's, and stay. They are
 * told from Tickweave's own by not being what Tickweave gives with no setting. Version 0.1.0, whose rows have no
 * story, knew fewer coins and called more stories market-wide.
 */
public final class Rescoring {
    private static final int DESCRIPTION = Tables.NEWS.indexOf("description");
    private static final int SENTIMENT = Tables.NEWS.indexOf("sentiment");
    private static final int ASSETS = Tables.NEWS.indexOf("assets");
    private static final int STORY = Tables.NEWS.indexOf("story_id");

    private final RowSource stored;
    private final LongPredicate published;
    private final ArticleReader reader;
    private final AssetTagger builtIn = AssetTagger.from(new Settings(Map.of()));

    /** Only articles of the days that are {@code published} are renewed. */
    public Rescoring(RowSource stored, LongPredicate published, ArticleReader reader) {
        this.stored = stored;
        this.published = published;
        this.reader = reader;
    }

    /** The whole table. */
    public RowSource rows() {
        return stored.map(this::renewed);
    }

    /** The days whose joins the new scores and tags change. */
    public Days affected() {
        Arrivals changed = new Arrivals(Long.MAX_VALUE);
        stored.filter(row -> !Arrays.equals(row, renewed(row.clone()))).forEach(row -> changed.add(Tables.NEWS, row));
        return changed.tradeDays(Days.all());
    }

    private @Nullable Object[] renewed(@Nullable Object[] row) {
        Headline article = ContextRows.headline(row);
        if (!published.test(article.publishedMicros())) {
            return row;
        }
        String description = Objects.toString(row[DESCRIPTION], "");
        List<String> own = builtIn.tag(article.title(), description);
        boolean olderOwn = row[STORY] == null
                && (own.containsAll(article.assets()) || article.assets().equals(List.of(AssetTagger.MARKET_WIDE)));
        row[STORY] = article.storyId();
        if (olderOwn || article.assets().equals(own)) {
            row[ASSETS] = reader.tagger().tag(article.title(), description);
        }
        if (article.sentiment() == null) {
            reader.scorer().score(article.title()).ifPresent(score -> row[SENTIMENT] = score);
        }
        return row;
    }
}
