package dev.tickweave.recordings;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.recordings.macro.FredReply;
import dev.tickweave.recordings.news.ListedArticle;
import dev.tickweave.recordings.news.NewsApiReply;
import dev.tickweave.recordings.text.Dates;
import dev.tickweave.recordings.text.JsonValues.Value;
import dev.tickweave.recordings.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Saved replies of NewsAPI and FRED, whole or as their bare rows, read by the parsers that the pollers use. */
final class PolledReplies {
    /** FRED's own limit for one reply. Bare rows are held, since only all of them show whether they are vintages. */
    static final int MOST_BARE_OBSERVATIONS = 100_000;

    private static final List<String> DAYS = List.of("date", FredReply.REALTIME_START, FredReply.REALTIME_END);

    private final Text text;
    private final RecordCollector collector;
    private final Dates dates;
    private final ArrayNode bareRows = Json.MAPPER.createArrayNode();
    private final List<Long> bareLines = new ArrayList<>();
    private @Nullable String firstError;
    private long firstErrorLine;

    PolledReplies(Text text, RecordCollector collector) {
        this.text = text;
        this.collector = collector;
        dates = new Dates(text);
    }

    /** Takes the value if it is a reply or a row of one, and says whether it was. */
    boolean take(Value value) {
        JsonNode json = value.json();
        if (json.path(NewsApiReply.ARTICLES).isArray()) {
            collector.format("NewsAPI reply");
            List<JsonNode> entries = new NewsApiReply(json).entries();
            dates.learn(entries.stream().map(entry -> entry.path("publishedAt").asText()));
            for (JsonNode entry : entries) {
                text.startItem(value.lines().getOrDefault(entry, text.line()));
                takeArticle(entry);
            }
        } else if (json.has("publishedAt") && !json.has("published_at")) {
            collector.format("NewsAPI articles");
            takeArticle(json);
        } else if (json.path(FredReply.ROWS).isArray()) {
            long line = text.line();
            takeObservations(
                    json,
                    json.path(FredReply.ROWS)
                            .valueStream()
                            .map(row -> value.lines().getOrDefault(row, line))
                            .toList());
        } else if (json.has("date")
                && !json.has("indicator")
                && (json.has(FredReply.REALTIME_START) || (json.has("value") && json.size() == 2))) {
            takeBareObservation(json);
        } else {
            return false;
        }
        return true;
    }

    /** Takes the value if it is an error body, which a script that saves every reply will have saved too. */
    boolean takeError(JsonNode json) {
        NewsApiReply news = new NewsApiReply(json);
        Optional<String> error = news.errorCode()
                .map(code -> "NewsAPI's error reply " + RefusedException.quote(code))
                .or(() -> FredReply.error(json)
                        .filter(message -> json.has("error_code") || json.has("code"))
                        .map(message -> "FRED's error reply " + RefusedException.quote(message)));
        if (error.isPresent()) {
            collector.skip("error replies");
            if (firstError == null) {
                firstError = error.get();
                firstErrorLine = text.line();
            }
        }
        return error.isPresent();
    }

    void takeBareObservation(JsonNode row) {
        if (bareRows.size() == MOST_BARE_OBSERVATIONS) {
            throw Refusal.TOO_LARGE.because(
                    "it is past the limit of " + MOST_BARE_OBSERVATIONS + " observations; split it");
        }
        ObjectNode kept = bareRows.addObject();
        Stream.concat(DAYS.stream(), Stream.of("value"))
                .filter(row::has)
                .forEach(name -> kept.set(name, row.get(name)));
        bareLines.add(text.line());
    }

    /** Reads the rows that were held, and refuses a file that had errors and nothing else. */
    void finish(boolean hadContent) {
        if (!bareRows.isEmpty()) {
            takeObservations(Json.object().set(FredReply.ROWS, bareRows), bareLines);
        }
        if (firstError != null && !hadContent) {
            text.startItem(firstErrorLine);
            throw Refusal.BAD_VALUE.because("it holds " + firstError + " and no data; fetch it again");
        }
    }

    private void takeArticle(JsonNode entry) {
        Optional<ListedArticle> found = NewsApiReply.story(entry);
        if (found.isEmpty()) {
            collector.skip(RecordCollector.WITHDRAWN);
            return;
        }
        String time = found.get().publishedAt();
        collector.story(time == null ? found.get() : found.get().withPublishedAt(dates.toIso("publishedAt", time)));
    }

    private void takeObservations(JsonNode reply, List<Long> lines) {
        collector.format("FRED API reply");
        JsonNode rows = reply.path(FredReply.ROWS);
        dates.learn(Stream.concat(Stream.of(reply), rows.valueStream())
                .flatMap(row -> DAYS.stream().map(name -> row.path(name).asText())));
        respellDays(reply);
        String series = reply.path("series_id").isTextual()
                ? reply.path("series_id").asText().toUpperCase(Locale.ROOT)
                : collector.series();
        FredReply observations = new FredReply(series, reply, collector::macro);
        for (int i = 0; i < rows.size(); i++) {
            text.startItem(lines.get(i));
            observations.add(respellDays(rows.get(i)));
        }
        collector.skip(RecordCollector.NO_VALUE, observations.finish());
    }

    private JsonNode respellDays(JsonNode json) {
        for (String name : DAYS) {
            if (json instanceof ObjectNode object && object.path(name).isTextual()) {
                object.put(name, dates.toIso(name, object.path(name).asText()));
            }
        }
        return json;
    }
}
