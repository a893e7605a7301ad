package dev.tickweave.recordings.news;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Fields;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A reply of {@code /v2/everything} or {@code /v2/top-headlines}, or an error body. */
public record NewsApiReply(JsonNode body) {
    public static final String ARTICLES = "articles";

    /** The error's code, such as {@code rateLimited}, if this is an error body. */
    public Optional<String> errorCode() {
        return body.path("status").asText().equals("error")
                ? Optional.of(body.path("code").asText("unexpectedError"))
                : Optional.empty();
    }

    public String errorMessage() {
        return body.path("message").asText("");
    }

    /** How many articles match on all pages together. */
    public long totalResults() {
        return body.path("totalResults").asLong();
    }

    /** This page's entries, withdrawn ones included. */
    public List<JsonNode> entries() {
        if (!body.path(ARTICLES).isArray()) {
            throw Fields.missing(ARTICLES);
        }
        return body.path(ARTICLES).valueStream().toList();
    }

    /** Empty for a withdrawn article, which stays in the list as {@code [Removed]}, with any date. */
    public static Optional<ListedArticle> story(JsonNode entry) {
        JsonNode source = entry.path("source");
        ListedArticle story = new ListedArticle(
                text(entry.path("title")),
                text(entry.path("description")),
                text(source.isObject() ? source.path("name") : source),
                text(entry.path("url")),
                text(entry.path("publishedAt")));
        return isWithdrawn(story.title(), story.url()) ? Optional.empty() : Optional.of(story);
    }

    public static boolean isWithdrawn(@Nullable String title, @Nullable String url) {
        return "[Removed]".equalsIgnoreCase(title) || "https://removed.com".equals(url);
    }

    private static @Nullable String text(JsonNode value) {
        return value.isValueNode() && !value.isNull() ? value.asText() : null;
    }
}
