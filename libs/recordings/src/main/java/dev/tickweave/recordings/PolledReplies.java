package dev.tickweave.recordings;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.recordings.macro.FredReply;
import dev.tickweave.recordings.news.BadFeedException;
import dev.tickweave.recordings.news.Feeds;
import dev.tickweave.recordings.news.JsonFeed;
import dev.tickweave.recordings.news.ListedArticle;
import dev.tickweave.recordings.news.NewsApiReply;
import dev.tickweave.recordings.text.Dates;
import dev.tickweave.recordings.text.JsonValues.Value;
import dev.tickweave.recordings.text.Text;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Saved replies of feeds, NewsAPI and FRED, whole or as their bare rows, read by the parsers that the pollers use. */
final class PolledReplies {
    private final Text text;
    private final RecordCollector collector;
    private final Dates dates;
    private final ObservationRows bareRows;
    private @Nullable String firstError;
    private long firstErrorLine;

    PolledReplies(Text text, RecordCollector collector) {
        this.text = text;
        this.collector = collector;
        dates = new Dates(text);
        bareRows = new ObservationRows(text, collector, dates);
    }

    /** Takes the value if it is a reply or a row of one, and says whether it was. */
    boolean take(Value value) {
        JsonNode json = value.json();
        if (json.path(NewsApiReply.ARTICLES).isArray()) {
            collector.format("NewsAPI reply");
            takeArticles(new NewsApiReply(json).entries());
        } else if (json.has("publishedAt") && !json.has("published_at")) {
            collector.format("NewsAPI articles");
            takeArticles(List.of(json));
        } else if (JsonFeed.recognises(json)) {
            collector.format("JSON Feed");
            takeListed(JsonFeed.read(json, null));
        } else if (json.path(FredReply.ROWS).isArray()) {
            takeObservations(json, value);
        } else if (json.path("series").path(0).path(FredReply.ROWS).isArray()) {
            json.path("series").forEach(series -> takeObservations(series, value));
        } else if (ObservationRows.isRow(json)) {
            collector.format("FRED API reply");
            bareRows.add(json);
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

    /** Takes the rest of the text as an RSS or Atom feed. */
    void takeFeed() throws IOException {
        StringWriter xml = new StringWriter();
        text.transferTo(xml);
        collector.format("RSS or Atom feed");
        try {
            takeListed(Feeds.readXml(xml.toString(), null));
        } catch (BadFeedException e) {
            text.startItem(e.line());
            throw Refusal.BAD_VALUE.because(e.reason());
        }
    }

    /** Reads the rows that were held, and refuses a file that had errors and nothing else. */
    void finish(boolean hadContent) {
        bareRows.finish();
        if (firstError != null && !hadContent) {
            text.startItem(firstErrorLine);
            throw Refusal.BAD_VALUE.because("it holds " + firstError + " and no data; fetch it again");
        }
    }

    private void takeArticles(List<JsonNode> entries) {
        List<ListedArticle> listed = entries.stream()
                .flatMap(entry -> NewsApiReply.story(entry).stream())
                .toList();
        collector.skip(RecordCollector.WITHDRAWN, entries.size() - listed.size());
        takeListed(listed);
    }

    private void takeListed(List<ListedArticle> listed) {
        dates.learn(listed.stream().map(ListedArticle::publishedAt).filter(Objects::nonNull));
        ListedArticle.together(listed.stream().map(each -> each.dated(dates)).toList())
                .forEach(collector::story);
    }

    private void takeObservations(JsonNode reply, Value whole) {
        collector.format("FRED API reply");
        JsonNode rows = reply.path(FredReply.ROWS);
        dates.learn(Stream.concat(Stream.of(reply), rows.valueStream())
                .flatMap(row ->
                        ObservationRows.DAYS.stream().map(name -> row.path(name).asText())));
        ObservationRows observations = new ObservationRows(text, collector, dates);
        observations.inReply(reply);
        for (JsonNode row : rows) {
            text.startItem(whole.lines().getOrDefault(row, text.line()));
            observations.add(row);
        }
        observations.finish();
    }
}
