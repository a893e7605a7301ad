package dev.tickweave.core.news;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.time.Micros;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Articles as {@code news_topic} holds them. */
public final class ArticleJson {
    private ArticleJson() {}

    /** Reads a record, or throws a {@link RefusedException} that says what is wrong with it. */
    public static Article read(byte @Nullable [] record) {
        Fields fields = Fields.of(record);
        String title = fields.text("title");
        String source = fields.object().path("source").isObject()
                ? new Fields(fields.object().path("source")).optionalText("name")
                : fields.optionalText("source");
        String url = fields.optionalText("url");
        long published = fields.timeMicros("published_at");
        return new Article(
                fields.has("news_id") ? fields.text("news_id") : NewsId.of(url, source, title, published),
                title,
                fields.optionalText("description"),
                source,
                url,
                published,
                fields.has("known_at") ? fields.timeMicros("known_at") : published,
                fields.has("sentiment") ? fields.decimal("sentiment").doubleValue() : null,
                assets(fields.object().path("assets")),
                fields.object().path("guid").isValueNode() ? fields.optionalText("guid") : null,
                fields.optionalText("entry_id"));
    }

    public static byte[] toBytes(Article article) {
        ObjectNode json = Json.object()
                .put("title", article.title())
                .put("description", article.description())
                .put("source", article.source())
                .put("published_at", Micros.toIso(article.publishedMicros()))
                .put("sentiment", article.sentiment())
                .put("news_id", article.id())
                .put("url", article.url())
                .put("known_at", Micros.toIso(article.knownMicros()));
        List<String> assets = article.assets();
        if (assets != null) {
            assets.forEach(json.putArray("assets")::add);
        }
        if (article.guid() != null) {
            json.put("guid", article.guid());
        }
        if (article.entryId() != null) {
            json.put("entry_id", article.entryId());
        }
        return Json.toBytes(json);
    }

    private static @Nullable List<String> assets(JsonNode list) {
        if (list.isMissingNode() || list.isNull()) {
            return null;
        }
        if (!list.isArray() || !list.valueStream().allMatch(JsonNode::isTextual)) {
            throw Refusal.BAD_VALUE.because("assets is not a list of tickers");
        }
        return list.valueStream().map(JsonNode::asText).toList();
    }
}
