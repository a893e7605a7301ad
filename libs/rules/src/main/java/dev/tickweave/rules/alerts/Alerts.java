package dev.tickweave.rules.alerts;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.alert.Alert;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.json.StableId;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.context.AssetNews;
import dev.tickweave.rules.context.Headline;
import dev.tickweave.rules.task.Outbox;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Raises one instrument's alerts, adding the headlines known in the half hour before each. */
public record Alerts(Instrument instrument, AssetNews news, Outbox outbox) {
    private static final long HEADLINES_SPAN = 30 * Micros.MINUTE;
    private static final int MOST_HEADLINES = 20;

    /**
     * What happened.
     *
     * @param identity tells the event from the instrument's others of its type; the alert's id comes from it
     * @param summary what happened, in words that follow the symbol
     */
    record Event(
            String type,
            Object identity,
            long timeMicros,
            @Nullable BigDecimal price,
            double threshold,
            double value,
            String summary,
            ObjectNode figures) {}

    void raise(Event event, boolean live) {
        ObjectNode evidence = Json.object().put("summary", instrument.symbol() + " " + event.summary());
        evidence.setAll(event.figures());
        evidence.set("headlines", headlines(news, event.timeMicros()));
        outbox.alert(new Alert(
                StableId.of(event.type(), instrument.key(), event.identity()),
                event.type(),
                instrument.venue(),
                instrument.symbol(),
                event.price(),
                event.threshold(),
                event.value(),
                event.timeMicros(),
                evidence,
                live));
    }

    /** The headlines for the evidence of an alert at this time, newest first. */
    public static ArrayNode headlines(AssetNews news, long timeMicros) {
        ArrayNode headlines = Json.MAPPER.createArrayNode();
        List<Headline> known = news.knownBetween(timeMicros - HEADLINES_SPAN, timeMicros);
        for (Headline headline : known.subList(Math.max(0, known.size() - MOST_HEADLINES), known.size())) {
            headlines.insert(0, describe(headline));
        }
        return headlines;
    }

    /** A headline as evidence gives it. */
    public static ObjectNode describe(Headline headline) {
        return Json.object()
                .put("news_id", headline.id())
                .put("title", headline.title())
                .put("source", headline.source())
                .put("url", headline.url())
                .put("published_at", Micros.toIso(headline.publishedMicros()))
                .put("known_at", Micros.toIso(headline.knownMicros()))
                .put("sentiment", headline.sentiment())
                .put("story_id", headline.storyId());
    }
}
