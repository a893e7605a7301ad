package dev.tickweave.recordings.news;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.news.Article;
import dev.tickweave.core.news.NewsId;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.time.Times;
import dev.tickweave.recordings.text.Dates;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An entry as a source lists it. Any part may be missing or wrong.
 *
 * @param guid the source's own id for it
 * @param sharesLink whether another entry of the same list has its link, which then cannot identify it
 */
public record ListedArticle(
        @Nullable String title,
        @Nullable String description,
        @Nullable String source,
        @Nullable String url,
        @Nullable String publishedAt,
        @Nullable String guid,
        boolean sharesLink) {

    /** Some feeds put the whole text in the summary, and a record has a size limit. */
    public static final int LONGEST_DESCRIPTION = 4_000;

    public ListedArticle {
        title = tidy(title, Article.LONGEST_TITLE + 1);
        description = tidy(description, LONGEST_DESCRIPTION);
        source = tidy(source, Article.LONGEST_TITLE);
        url = tidy(url, LONGEST_DESCRIPTION);
        publishedAt = tidy(publishedAt, Article.LONGEST_TITLE);
        guid = tidy(guid, Article.LONGEST_TITLE);
    }

    public ListedArticle(
            @Nullable String title,
            @Nullable String description,
            @Nullable String source,
            @Nullable String url,
            @Nullable String publishedAt) {
        this(title, description, source, url, publishedAt, null, false);
    }

    /**
     * The entries of one feed, in the light of each other. A link or guid that stands on two different entries at once
     * identifies neither. One guid on one link with two titles is such a case too, since a notice feed often uses its one
     * link as every guid.
     */
    public static List<ListedArticle> together(List<ListedArticle> listed) {
        Set<String> sharedLinks = shared(listed, each -> NewsId.ofLink(each.url));
        Set<String> sharedGuids = shared(listed, ListedArticle::guid);
        return listed.stream()
                .map(each -> new ListedArticle(
                        each.title,
                        each.description,
                        each.source,
                        each.url,
                        each.publishedAt,
                        sharedGuids.contains(each.guid) ? null : each.guid,
                        sharedLinks.contains(NewsId.ofLink(each.url))))
                .toList();
    }

    /** With its date in ISO 8601, if that can be read. Throws a {@link RefusedException} if it can be read two ways. */
    public ListedArticle dated(Dates dates) {
        String time = publishedAt == null ? null : dates.toIso("published_at", publishedAt);
        return new ListedArticle(title, description, source, url, time, guid, sharesLink);
    }

    /** As a recording holds it: known when it was published. Throws a {@link RefusedException} if it is unusable. */
    public Article recorded() {
        long published = statedMicros();
        return toArticle(published, published, published);
    }

    /**
     * As a poll finds it. What has been seen is published, so an entry that is undated or dated ahead, as by a feed that
     * leaves out its time zone, counts as published when first seen.
     */
    public Article polled(long seenMicros, long knownMicros) {
        if (publishedAt == null && (url != null || guid != null)) {
            return toArticle(0, seenMicros, knownMicros);
        }
        long stated = statedMicros();
        return toArticle(stated, stated > seenMicros + Times.FUTURE_TOLERANCE ? seenMicros : stated, knownMicros);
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

    static @Nullable String tidy(@Nullable String text, int longest) {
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

    private static Set<String> shared(List<ListedArticle> listed, Function<ListedArticle, @Nullable String> key) {
        Map<String, ListedArticle> firsts = new HashMap<>();
        Set<String> shared = new HashSet<>();
        for (ListedArticle each : listed) {
            String value = key.apply(each);
            if (value != null && !firsts.computeIfAbsent(value, unused -> each).isRepeatedBy(each)) {
                shared.add(value);
            }
        }
        return shared;
    }

    /** A feed that lists an entry again after an update keeps its title and guid. */
    private boolean isRepeatedBy(ListedArticle other) {
        boolean sameOwnGuid = guid != null && guid.equals(other.guid) && !guid.equals(url);
        return Objects.equals(title, other.title) && (sameOwnGuid || Objects.equals(publishedAt, other.publishedAt));
    }

    private long statedMicros() {
        if (publishedAt == null) {
            throw Fields.missing("published_at");
        }
        return Times.parse("published_at", publishedAt);
    }

    /** Ids come from the stated time, which is the same at every poll. */
    private Article toArticle(long statedMicros, long publishedMicros, long knownMicros) {
        String headline = Objects.toString(title, "");
        String entryId = NewsId.ofEntry(url, source, headline, statedMicros);
        return new Article(
                sharesLink ? entryId : NewsId.of(url, source, headline, statedMicros),
                headline,
                description,
                source,
                url,
                publishedMicros,
                knownMicros,
                null,
                null,
                guid,
                statedMicros == publishedMicros ? null : entryId);
    }
}
