package dev.tickweave.recordings.news;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.news.Article;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.time.Times;
import org.jspecify.annotations.Nullable;

/** An entry as a source lists it. Any part may be missing or wrong. */
public record ListedArticle(
        @Nullable String title,
        @Nullable String description,
        @Nullable String source,
        @Nullable String url,
        @Nullable String publishedAt) {
    /** Some feeds put the whole text in the summary, and a record has a size limit. */
    public static final int LONGEST_DESCRIPTION = 4_000;

    public ListedArticle {
        title = tidy(title, Article.LONGEST_TITLE + 1);
        description = tidy(description, LONGEST_DESCRIPTION);
        source = tidy(source, Article.LONGEST_TITLE);
        url = tidy(url, LONGEST_DESCRIPTION);
        publishedAt = tidy(publishedAt, Article.LONGEST_TITLE);
    }

    /** As a recording holds it: known when it was published. Throws a {@link RefusedException} if it is unusable. */
    public Article recorded() {
        long published = publishedMicros();
        return toArticle(published, published);
    }

    /** As a poll finds it. An undated entry counts as published when first seen, since its link keeps it one row. */
    public Article polled(long seenMicros, long knownMicros) {
        return toArticle(publishedAt == null && url != null ? seenMicros : publishedMicros(), knownMicros);
    }

    /** As a {@code news_topic} record with its faults intact, which the enricher turns into a dead letter. */
    public ObjectNode toJson() {
        return Json.object()
                .put("title", title)
                .put("description", description)
                .put("source", source)
                .put("published_at", publishedAt)
                .put("url", url);
    }

    public ListedArticle withPublishedAt(String time) {
        return new ListedArticle(title, description, source, url, time);
    }

    private long publishedMicros() {
        if (publishedAt == null) {
            throw Fields.missing("published_at");
        }
        return Times.parse("published_at", publishedAt);
    }

    private Article toArticle(long publishedMicros, long knownMicros) {
        return Article.sighted(title == null ? "" : title, description, source, url, publishedMicros, knownMicros);
    }

    private static @Nullable String tidy(@Nullable String text, int longest) {
        if (text == null || text.isBlank()) {
            return null;
        }
        String kept = text.strip();
        if (kept.length() <= longest) {
            return kept;
        }
        int end = Character.isHighSurrogate(kept.charAt(longest - 1)) ? longest + 1 : longest;
        return kept.substring(0, Math.min(end, kept.length())).strip();
    }
}
