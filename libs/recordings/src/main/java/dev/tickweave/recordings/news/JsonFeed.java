package dev.tickweave.recordings.news;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Json;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** JSON Feed, versions 1 and 1.1. */
public final class JsonFeed {
    private static final String ITEMS = "items";
    private static final int LONGEST_BORROWED_TITLE = 280;

    private JsonFeed() {}

    public static boolean recognises(JsonNode json) {
        return json.path(ITEMS).isArray()
                && (json.path("version").asText().contains("jsonfeed")
                        || json.path(ITEMS).path(0).has("date_published"));
    }

    /** The items, with their dates as written. */
    public static List<ListedArticle> read(JsonNode feed, @Nullable String address) {
        String outlet = Feeds.outlet(first(feed, "title"));
        String base = Links.resolve(address, first(feed, "home_page_url", "feed_url"));
        return feed.path(ITEMS)
                .valueStream()
                .map(item -> listed(item, outlet, base))
                .toList();
    }

    static List<ListedArticle> read(String text, @Nullable String address) {
        JsonNode feed;
        try {
            feed = Json.MAPPER.readTree(text);
        } catch (JsonProcessingException | NumberFormatException e) {
            throw new BadFeedException(1, "it is not well-formed JSON");
        }
        if (!recognises(feed)) {
            throw new BadFeedException(1, "it is JSON, but no JSON Feed");
        }
        return read(feed, address);
    }

    private static ListedArticle listed(JsonNode item, @Nullable String outlet, @Nullable String base) {
        String text = first(item, "summary", "content_text");
        String summary = text == null ? Markup.toText(first(item, "content_html")) : text;
        String id = first(item, "id");
        String link = first(item, "url", "external_url");
        String title = first(item, "title");
        // The standard lets a short post have no title.
        return new ListedArticle(
                title == null ? ListedArticle.tidy(summary, LONGEST_BORROWED_TITLE) : title,
                summary,
                outlet,
                link != null ? Links.resolve(base, link) : id != null && id.startsWith("http") ? id : null,
                first(item, "date_published", "date_modified"),
                id,
                false);
    }

    private static @Nullable String first(JsonNode object, String... names) {
        return Stream.of(names)
                .map(object::get)
                .filter(Objects::nonNull)
                .filter(value -> value.isValueNode()
                        && !value.isNull()
                        && !value.asText().isBlank())
                .map(value -> value.asText().replaceAll("\\s+", " "))
                .findFirst()
                .orElse(null);
    }
}
