package dev.tickweave.recordings;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.news.Article;
import dev.tickweave.core.news.ArticleJson;
import dev.tickweave.core.news.NewsId;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.recordings.news.NewsApiReply;
import dev.tickweave.recordings.text.CsvRow;
import dev.tickweave.recordings.text.CsvTable;
import dev.tickweave.recordings.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** A table of articles: the columns of {@code news_topic}, our own export, or what a script saved from a feed or API. */
final class ArticleColumns {
    private static final String TITLE = "title";
    private static final String PUBLISHED = "published_at";
    /** Each field, and then its other names, best first. */
    private static final List<List<String>> NAMES = List.of(
            List.of(TITLE, "headline"),
            List.of(
                    PUBLISHED,
                    "publishedat",
                    "published",
                    "pub_date",
                    "pubdate",
                    "date_published",
                    "published_date",
                    "publish_date",
                    "published_on",
                    "time_published",
                    "created_at",
                    "datetime",
                    "date_time",
                    "timestamp",
                    "date",
                    "time"),
            List.of("description", "summary"),
            List.of("source", "source_name", "publisher", "outlet"),
            List.of("url", "link"));

    private static final Pattern CLOCK = Pattern.compile("\\d{1,2}:\\d\\d.*");
    private static final int REMEMBERED_LINKS = 100_000;

    private final CsvTable table;
    private final List<String> fields;
    private final Text text;
    private final RecordCollector collector;
    /** The hash of the first title under each of the latest links. */
    private final Map<String, Integer> titles = new LinkedHashMap<>();

    private ArticleColumns(CsvTable table, List<String> fields, Text text, RecordCollector collector) {
        this.table = table;
        this.fields = fields;
        this.text = text;
        this.collector = collector;
    }

    /** Reads the table if this row of its head is such a header, and says whether it was. */
    static boolean read(CsvTable table, int start, Text text, RecordCollector collector) {
        List<String> given = table.head().get(start).names();
        List<String> fields = new ArrayList<>(given);
        for (List<String> names : NAMES) {
            names.stream()
                    .filter(given::contains)
                    .findFirst()
                    .ifPresent(name -> fields.set(given.indexOf(name), names.get(0)));
        }
        if (fields.contains(TITLE) && !fields.contains(PUBLISHED) && FredTable.isDateIndex(table, start)) {
            fields.set(0, PUBLISHED);
        }
        boolean isHeader = fields.contains(TITLE)
                ? fields.contains(PUBLISHED) || fields.contains("source") || fields.contains("sentiment")
                : given.contains(PUBLISHED) && given.size() > 1;
        // FRED's metadata joined to its values has a title and a date too.
        boolean macro = given.contains("indicator") || (given.contains("value") && !given.contains(PUBLISHED));
        if (!isHeader || macro) {
            return false;
        }
        for (String field : List.of(TITLE, PUBLISHED)) {
            if (!fields.contains(field)) {
                throw Refusal.MISSING_FIELD.because("the header has no " + field + " column, which articles need");
            }
            if (fields.indexOf(field) != fields.lastIndexOf(field)) {
                throw Refusal.BAD_VALUE.because("the header has two " + field + " columns; remove one");
            }
        }
        collector.format("CSV of articles");
        table.forEachRow(
                start, true, fields.size(), collector::skip, new ArticleColumns(table, fields, text, collector)::take);
        return true;
    }

    private void take(CsvRow row) {
        ObjectNode json = toJson(row);
        if (NewsApiReply.isWithdrawn(json.path(TITLE).asText(), json.path("url").asText())) {
            collector.skip(RecordCollector.WITHDRAWN);
            return;
        }
        byte[] record = Json.toBytes(ArticleRecords.inTopicForm(json, text));
        Article article;
        try {
            article = ArticleJson.read(record);
        } catch (RefusedException e) {
            collector.invalid(Topics.NEWS, record);
            return;
        }
        collector.article(json.has("news_id") ? article : toldApart(article));
    }

    /** A table lists its articles together, so a second title under one link is a second article. */
    private Article toldApart(Article article) {
        if (NewsId.ofLink(article.url()) == null) {
            return article;
        }
        Integer first = titles.putIfAbsent(article.id(), article.title().hashCode());
        if (titles.size() > REMEMBERED_LINKS) {
            titles.remove(titles.keySet().iterator().next());
        }
        return first == null || first == article.title().hashCode() ? article : article.withId(article.idAsEntry());
    }

    private ObjectNode toJson(CsvRow row) {
        boolean exported = fields.contains("news_id") && fields.contains("known_at");
        ObjectNode json = Json.object();
        for (int i = 0; i < fields.size(); i++) {
            String field = fields.get(i);
            String cell = row.cell(i);
            boolean typed = field.equals(PUBLISHED) || field.equals("known_at") || field.equals("sentiment");
            if (cell.isEmpty() || (typed && CsvTable.isAbsent(cell))) {
                continue;
            }
            switch (field) {
                case PUBLISHED -> json.put(field, published(cell, row.cell(fields.indexOf("time"))));
                case "known_at" -> json.put(field, table.time(field, cell));
                case "sentiment" -> json.put(field, table.numbers().plain(field, cell));
                default -> json.put(field, exported ? row.exportedText(i) : row.text(i));
            }
        }
        return json;
    }

    private String published(String cell, String clock) {
        String time = table.time(PUBLISHED, cell);
        if (time.length() != "2024-01-31".length() || CsvTable.isDigits(time)) {
            return time;
        }
        if (CLOCK.matcher(clock).matches()) {
            return table.time(PUBLISHED, time + " " + clock);
        }
        text.note("dates articles by the day alone, so they count as known from midnight UTC, before they were");
        return time;
    }
}
