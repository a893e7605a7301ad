package dev.tickweave.recordings;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.recordings.macro.FredCsv;
import dev.tickweave.recordings.macro.FredReply;
import dev.tickweave.recordings.news.NewsApiReply;
import dev.tickweave.recordings.text.CsvRow;
import dev.tickweave.recordings.text.CsvTable;
import dev.tickweave.recordings.text.JsonValues.Value;
import dev.tickweave.recordings.text.Text;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A table whose header has a topic's field names, or those of FRED's API. Each row is read as that JSON would be. */
final class NamedColumns {
    /** Other names for a field: those of ccxt, NewsAPI and our own exports. */
    private static final Map<String, String> ALIASES = Map.of(
            "trade_time", "timestamp",
            "time", "timestamp",
            "amount", "quantity",
            "qty", "quantity",
            "id", "trade_id",
            "source_name", "source",
            "link", "url");

    private static final Set<String> NUMBERS = Set.of("price", "quantity", "sentiment", "value");
    private static final Set<String> IDS = Set.of("trade_id", "last_trade_id", "trade_count");
    private static final Set<String> TIMES = Set.of(
            "published_at",
            "known_at",
            "seen_at",
            "received_at",
            "timestamp_us",
            "date",
            "realtime_start",
            "realtime_end");

    private final CsvTable table;
    private final List<String> names;
    private final RecordCollector collector;

    private NamedColumns(CsvTable table, List<String> names, RecordCollector collector) {
        this.table = table;
        this.names = names;
        this.collector = collector;
    }

    /** Reads the table if this row of its head is such a header, and says whether it was. */
    static boolean read(CsvTable table, int start, Text text, RecordCollector collector) {
        List<String> given = table.head().get(start).names();
        List<String> names = given.stream()
                .map(name -> given.contains(ALIASES.getOrDefault(name, name)) ? name : ALIASES.getOrDefault(name, name))
                .toList();
        NamedColumns columns = new NamedColumns(table, names, collector);
        if (names.containsAll(List.of("date", "value", FredReply.REALTIME_START)) && !names.contains("indicator")) {
            PolledReplies replies = new PolledReplies(text, collector);
            table.forEachRow(
                    start,
                    true,
                    names.size(),
                    collector::skip,
                    row -> replies.takeBareObservation(columns.toJson(row)));
            replies.finish(true);
            return true;
        }
        Optional<String> topic = names.size() < 2 ? Optional.empty() : TopicRecords.topicOf(names::contains);
        // A title such as "Indicator, US" names one field at most.
        if (topic.isEmpty()
                || (topic.get().equals(Topics.FRED) && !names.contains("value") && !names.contains("date"))) {
            return false;
        }
        columns.requireFields(topic.get());
        collector.format("CSV of topic records");
        TopicRecords records = new TopicRecords(text, collector);
        table.forEachRow(start, true, names.size(), collector::skip, row -> columns.take(topic.get(), row, records));
        return true;
    }

    /** Without such a column every row would be a dead letter. */
    private void requireFields(String topic) {
        List<String> needed = switch (topic) {
            case Topics.TRADES -> List.of("price", "quantity", "timestamp", "trade_id");
            case Topics.NEWS -> List.of("title", "published_at");
            default -> List.of("value", "date", "frequency");
        };
        for (String name : needed) {
            if (!names.contains(name)) {
                throw Refusal.MISSING_FIELD.because("the header has no " + name + " column, which " + topic + " needs");
            }
            if (names.indexOf(name) != names.lastIndexOf(name)) {
                throw Refusal.BAD_VALUE.because("the header has two " + name + " columns; remove one");
            }
        }
    }

    private void take(String topic, CsvRow row, TopicRecords records) {
        ObjectNode json = toJson(row);
        if (NewsApiReply.isWithdrawn(
                json.path("title").asText(), json.path("url").asText())) {
            collector.skip(RecordCollector.WITHDRAWN);
        } else if (topic.equals(Topics.FRED)
                && FredCsv.isMissing(json.path("value").asText())) {
            collector.skip(RecordCollector.NO_VALUE);
        } else {
            if (topic.equals(Topics.TRADES)) {
                completeTrade(json);
            }
            records.take(topic, Value.of(json));
        }
    }

    private void completeTrade(ObjectNode trade) {
        if (!names.contains("symbol")) {
            trade.put("symbol", collector.symbol());
        } else if (trade.path("symbol").asText().contains("/") && !trade.has("venue")) {
            trade.put("symbol", trade.path("symbol").asText().replace("/", ""));
        }
        if (trade.has("trade_count") && trade.has("trade_id") && !trade.has("last_trade_id")) {
            Fields fields = new Fields(trade);
            trade.put("last_trade_id", fields.whole("trade_id") + fields.whole("trade_count") - 1);
        }
    }

    private ObjectNode toJson(CsvRow row) {
        ObjectNode json = Json.object();
        for (int i = 0; i < names.size(); i++) {
            String name = names.get(i);
            String cell = row.cell(i);
            boolean typed = NUMBERS.contains(name) || IDS.contains(name) || TIMES.contains(name);
            if (name.equals("value") && FredCsv.isMissing(cell)) {
                json.put(name, ".");
            } else if (name.equals("assets") && !cell.isEmpty()) {
                Stream.of(cell.split("[^\\w*.-]+"))
                        .filter(asset -> !asset.isEmpty())
                        .forEach(json.putArray(name)::add);
            } else if (!cell.isEmpty() && !(typed && CsvTable.isAbsent(cell))) {
                json.put(name, plain(name, cell));
            }
        }
        return json;
    }

    private String plain(String name, String cell) {
        if (NUMBERS.contains(name)) {
            return table.numbers().plain(name, cell);
        }
        if (IDS.contains(name)) {
            return table.numbers().exact(name, cell);
        }
        if (name.equals("timestamp") && names.contains("price")) {
            return TradeDump.tradeTime(table, name, cell);
        }
        return TIMES.contains(name) ? table.time(name, cell) : cell;
    }
}
