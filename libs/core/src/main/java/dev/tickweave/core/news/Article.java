package dev.tickweave.core.news;

import dev.tickweave.core.json.Fields;
import dev.tickweave.core.json.StableId;
import dev.tickweave.core.refusal.Refusal;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A record of {@code news_topic}.
 *
 * @param knownMicros when a poller first saw it; the publication time where nobody stamped it
 * @param sentiment from -1 to 1, or null for the enricher to work out
 * @param assets tickers, {@link #EVERY_ASSET} for a market-wide story, or null for the enricher to work out
 * @param guid its feed's own id for it
 * @param entryId its {@link NewsId#ofEntry}, only where a poller replaced the stated time that it comes from
 */
public record Article(
        String id,
        String title,
        @Nullable String description,
        @Nullable String source,
        @Nullable String url,
        long publishedMicros,
        long knownMicros,
        @Nullable Double sentiment,
        @Nullable List<String> assets,
        @Nullable String guid,
        @Nullable String entryId) {
    public static final String EVERY_ASSET = "*";
    public static final int LONGEST_TITLE = 2_000;

    private static final int LONGEST_ID = 512;
    private static final int LONGEST_URL = 4_096;
    private static final int MOST_ASSETS = 100;

    public Article {
        if (title.isBlank()) {
            throw Fields.missing("title");
        }
        id = StableId.wellFormed(id);
        requireAtMost("title", title.length(), LONGEST_TITLE, "characters");
        requireAtMost("news_id", id.length(), LONGEST_ID, "characters");
        requireAtMost("source", source == null ? 0 : source.length(), LONGEST_ID, "characters");
        requireAtMost("guid", guid == null ? 0 : guid.length(), LONGEST_URL, "characters");
        requireAtMost("entry_id", entryId == null ? 0 : entryId.length(), LONGEST_ID, "characters");
        requireAtMost("url", url == null ? 0 : url.length(), LONGEST_URL, "characters");
        if (sentiment != null && !(Math.abs(sentiment) <= 1)) {
            throw Refusal.OUT_OF_RANGE.because("sentiment " + sentiment + " is not between -1 and 1");
        }
        if (assets != null) {
            requireAtMost("assets", assets.size(), MOST_ASSETS, "entries");
            assets = assets.stream()
                    .map(asset -> asset.strip().toUpperCase(Locale.ROOT))
                    .distinct()
                    .toList();
        }
    }

    /** An article that came from no feed. */
    public Article(
            String id,
            String title,
            @Nullable String description,
            @Nullable String source,
            @Nullable String url,
            long publishedMicros,
            long knownMicros,
            @Nullable Double sentiment,
            @Nullable List<String> assets) {
        this(id, title, description, source, url, publishedMicros, knownMicros, sentiment, assets, null, null);
    }

    /** An article as a source gives it: identified by its link, and not yet scored or tagged. */
    public static Article sighted(
            String title,
            @Nullable String description,
            @Nullable String source,
            @Nullable String url,
            long publishedMicros,
            long knownMicros) {
        String id = NewsId.of(url, source, title, publishedMicros);
        return new Article(id, title, description, source, url, publishedMicros, knownMicros, null, null);
    }

    public Article withMeaning(@Nullable Double newSentiment, @Nullable List<String> newAssets) {
        return new Article(
                id,
                title,
                description,
                source,
                url,
                publishedMicros,
                knownMicros,
                newSentiment,
                newAssets,
                guid,
                entryId);
    }

    public Article withId(String newId) {
        return new Article(
                newId, title, description, source, url, publishedMicros, knownMicros, sentiment, assets, guid, entryId);
    }

    /** The id that tells it from other articles with the same link. */
    public String idAsEntry() {
        return entryId == null ? NewsId.ofEntry(url, source, title, publishedMicros) : entryId;
    }

    private static void requireAtMost(String field, int size, int limit, String unit) {
        if (size > limit) {
            throw Refusal.TOO_LARGE.because(field + " has " + size + " " + unit + "; the limit is " + limit);
        }
    }
}
