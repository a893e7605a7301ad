package dev.tickweave.recordings;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.macro.MacroJson;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.core.market.TickJson;
import dev.tickweave.core.news.Article;
import dev.tickweave.core.news.ArticleJson;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.recordings.text.Dates;
import dev.tickweave.recordings.text.JsonValues.Value;
import dev.tickweave.recordings.text.Text;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Records that are already in a topic's own form. Invalid ones pass through as they are, to become dead letters. */
final class TopicRecords {
    private static final List<String> TIMES = List.of("published_at", "known_at", "date");

    private final Text text;
    private final RecordCollector collector;
    private final Dates dates;
    private final TopicTrades trades;

    TopicRecords(Text text, RecordCollector collector) {
        this.text = text;
        this.collector = collector;
        dates = new Dates(text);
        trades = new TopicTrades(text, collector.market());
    }

    /** The topic whose records have such fields, even if others are missing. */
    static Optional<String> topicOf(Predicate<String> has) {
        if (has.test("indicator")) {
            return Optional.of(Topics.FRED);
        }
        if (has.test("published_at") || (has.test("title") && (has.test("source") || has.test("sentiment")))) {
            return Optional.of(Topics.NEWS);
        }
        long tradeFields = Stream.of("symbol", "price", "quantity", "timestamp", "trade_id")
                .filter(has)
                .count();
        return tradeFields >= 3 ? Optional.of(Topics.TRADES) : Optional.empty();
    }

    /** Takes the line if it is a valid tick, which spares the largest files a tree for each line. */
    boolean takeTick(String line) {
        return trades.takeLine(line);
    }

    /** Why the enricher will refuse an invalid record. */
    static String faultOf(String topic, byte[] record) {
        try {
            switch (topic) {
                case Topics.TRADES -> TickJson.read(record);
                case Topics.NEWS -> ArticleJson.read(record);
                case Topics.FRED -> MacroJson.read(record);
                default -> Json.readObject(record);
            }
            return "a value breaks a rule";
        } catch (RefusedException e) {
            return e.reason();
        }
    }

    void take(String topic, Value written) {
        if (topic.equals(Topics.TRADES)) {
            if (!trades.take(written.json())) {
                collector.invalid(
                        topic,
                        Objects.requireNonNullElseGet(written.source(), written.json()::toString)
                                .getBytes(UTF_8));
            }
            return;
        }
        JsonNode inForm = topic.equals(Topics.NEWS)
                ? ArticleRecords.inTopicForm(written.json(), text)
                : MacroRecords.inTopicForm(written.json(), text);
        Value value = inForm.equals(written.json()) ? written : Value.of(inForm);
        String source = value.source();
        byte[] bytes = (source == null ? value.json().toString() : source).getBytes(UTF_8);
        delivery(topic, bytes)
                .or(() -> delivery(topic, withIsoTimes(value.json())))
                .orElse(() -> collector.invalid(topic, bytes))
                .run();
    }

    private byte[] withIsoTimes(JsonNode record) {
        JsonNode respelled = record.deepCopy();
        for (String name : TIMES) {
            if (respelled instanceof ObjectNode object && object.path(name).isTextual()) {
                object.put(name, dates.toIso(name, object.path(name).asText()));
            }
        }
        return respelled.toString().getBytes(UTF_8);
    }

    /** Empty for an invalid record. Delivering is a later step, so that only the record's own faults count. */
    private Optional<Runnable> delivery(String topic, byte[] bytes) {
        try {

            if (topic.equals(Topics.NEWS)) {
                Article article = ArticleJson.read(bytes);
                return Optional.of(() -> collector.article(article));
            }
            MacroValue macro = MacroJson.read(bytes);
            boolean exported = MacroRecords.isExported(Json.readObject(bytes));
            return Optional.of(exported ? () -> collector.exportedMacro(macro) : () -> collector.macro(macro));
        } catch (RefusedException e) {
            return Optional.empty();
        }
    }
}
