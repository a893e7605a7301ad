package dev.tickweave.recordings;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.recordings.text.CsvRow;
import dev.tickweave.recordings.text.CsvTable;
import dev.tickweave.recordings.text.JsonValues.Value;
import dev.tickweave.recordings.text.Numbers;
import dev.tickweave.recordings.text.Text;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A table whose header has the field names of {@code trades_topic}. Each row is read as that JSON would be. */
final class NamedColumns {
    /** Other names for a field: those of ccxt and our own exports. */
    private static final Map<String, String> ALIASES = Map.of(
            "trade_time",
            "timestamp",
            "time",
            "timestamp",
            "amount",
            "quantity",
            "qty",
            "quantity",
            "size",
            "quantity",
            "id",
            "trade_id");

    private static final Set<String> NUMBERS = Set.of("price", "quantity");
    private static final Set<String> IDS = Set.of("trade_id", "last_trade_id", "trade_count");
    private static final Set<String> TIMES = Set.of("received_at", "timestamp_us");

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
        if (TopicRecords.topicOf(names::contains).filter(Topics.TRADES::equals).isEmpty()) {
            return false;
        }
        columns.requireFields();
        collector.format("CSV of topic records");
        TopicRecords records = new TopicRecords(text, collector);
        table.forEachRow(start, true, names.size(), collector::skip, row -> {
            ObjectNode trade = columns.toJson(row);
            columns.completeTrade(trade);
            records.take(Topics.TRADES, Value.of(trade));
        });
        return true;
    }

    /** Without such a column every row would be a dead letter. */
    private void requireFields() {
        for (String name : List.of("price", "quantity", "timestamp", "trade_id")) {
            if (!names.contains(name) && !name.equals("trade_id")) {
                throw Refusal.MISSING_FIELD.because(
                        "the header has no " + name + " column, which " + Topics.TRADES + " needs");
            }
            if (names.indexOf(name) != names.lastIndexOf(name)) {
                throw Refusal.BAD_VALUE.because("the header has two " + name + " columns; remove one");
            }
        }
    }

    private void completeTrade(ObjectNode trade) {
        if (!names.contains("symbol")) {
            trade.put("symbol", collector.symbol());
        } else if (trade.path("symbol").asText().contains("/")
                && !trade.has("venue")
                && TopicTrades.VENUE_FIELDS.stream().noneMatch(trade::has)
                && collector.market().givenVenue().isEmpty()) {
            trade.put("symbol", trade.path("symbol").asText().replace("/", ""));
        }
    }

    private ObjectNode toJson(CsvRow row) {
        ObjectNode json = Json.object();
        for (int i = 0; i < names.size(); i++) {
            String name = names.get(i);
            String cell = row.cell(i);
            boolean typed = NUMBERS.contains(name) || IDS.contains(name) || TIMES.contains(name);
            if (!cell.isEmpty() && !(typed && CsvTable.isAbsent(cell))) {
                json.put(name, plain(name, cell));
            }
        }
        return json;
    }

    /** An id such as a UUID or a hash, as against a number in any spelling. */
    private static boolean isText(String id) {
        return !CsvTable.isDigits(id) && !Numbers.isNumber(id);
    }

    private String plain(String name, String cell) {
        if (NUMBERS.contains(name)) {
            return table.numbers().plain(name, cell);
        }
        if (IDS.contains(name) && (!name.equals("trade_id") || !isText(cell))) {
            return table.numbers().exact(name, cell);
        }
        if (name.equals("timestamp")) {
            return TradeDump.tradeTime(table, name, cell);
        }
        return TIMES.contains(name) ? table.time(name, cell) : cell;
    }
}
