package dev.tickweave.recordings;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.recordings.macro.FredCsv;
import dev.tickweave.recordings.macro.FredReply;
import dev.tickweave.recordings.text.CsvRow;
import dev.tickweave.recordings.text.CsvTable;
import dev.tickweave.recordings.text.Dates;
import dev.tickweave.recordings.text.JsonValues.Value;
import dev.tickweave.recordings.text.Numbers;
import dev.tickweave.recordings.text.Text;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A table of macro values whose rows say more than a date: their series, their units or their release day. That covers
 * the columns of {@code fred_topic}, our own export, FRED's API rows and ALFRED's download by real-time period.
 */
final class MacroColumns {
    private static final String INDICATOR = "indicator";
    private static final String KNOWN_AT = "known_at";
    private static final String VALUE = ObservationRows.VALUE;
    private static final Set<String> TOPIC_FIELDS = Set.of(
            INDICATOR,
            ObservationRows.DATE,
            VALUE,
            "frequency",
            KNOWN_AT,
            "known_by",
            "seen_at",
            MacroRecords.ESTIMATED);

    private final CsvTable table;
    private final CsvRow header;
    private final List<String> fields;
    private final int start;
    private final Text text;
    private final RecordCollector collector;

    private MacroColumns(CsvTable table, int start, Text text, RecordCollector collector) {
        this.table = table;
        this.start = start;
        this.text = text;
        this.collector = collector;
        header = table.head().get(start);
        List<String> names = header.names();
        boolean datedByIndex = !names.contains(ObservationRows.DATE) && FredTable.isDateIndex(table, start);
        fields = IntStream.range(0, names.size())
                .mapToObj(i -> i == 0 && datedByIndex ? ObservationRows.DATE : ObservationRows.fieldFor(names.get(i)))
                .toList();
    }

    /** Reads the table if this row of its head is such a header, and says whether it was. */
    static boolean read(CsvTable table, int start, Text text, RecordCollector collector) {
        MacroColumns columns = new MacroColumns(table, start, text, collector);
        if (!columns.isHeader()) {
            return false;
        }
        columns.require(ObservationRows.DATE);
        if (columns.holdsTopicRecords()) {
            columns.readTopicRecords();
        } else {
            columns.readObservations();
        }
        return true;
    }

    private boolean isHeader() {
        boolean dated = fields.contains(ObservationRows.DATE);
        boolean valued = fields.contains(VALUE);
        if (fields.contains(INDICATOR)) {
            // A title such as "Indicator, US" names one field at most.
            return dated || valued;
        }
        boolean named = ObservationRows.SERIES.stream()
                .anyMatch(name -> fields.contains(name) && (valued || name.startsWith("series")));
        return dated
                && !fields.contains("price")
                && !fields.contains("title")
                && (named
                        || Stream.of(
                                        ObservationRows.UNITS,
                                        ObservationRows.RELEASED,
                                        FredReply.REALTIME_START,
                                        KNOWN_AT)
                                .anyMatch(fields::contains));
    }

    /** Any further column may tell two series apart, which only the rows of a series together can show. */
    private boolean holdsTopicRecords() {
        return fields.containsAll(List.of(INDICATOR, "frequency"))
                && (fields.contains(KNOWN_AT)
                        || fields.stream().allMatch(field -> field.isEmpty() || TOPIC_FIELDS.contains(field)));
    }

    private void readTopicRecords() {
        require(VALUE);
        collector.format("CSV of topic records");
        TopicRecords records = new TopicRecords(text, collector);
        forEachRow(row -> {
            String value = row.cell(fields.indexOf(VALUE));
            if (FredCsv.isMissing(value)) {
                collector.skip(RecordCollector.NO_VALUE);
            } else {
                records.take(Topics.FRED, Value.of(toJson(row).put(VALUE, number(VALUE, value))));
            }
        });
    }

    private void readObservations() {
        List<Integer> valueColumns = valueColumns();
        collector.format("CSV of macro values");
        ObservationRows rows = new ObservationRows(text, collector, new Dates(text));
        boolean named = ObservationRows.SERIES.stream().anyMatch(fields::contains);
        forEachRow(row -> {
            for (int column : valueColumns) {
                ObjectNode json = toJson(row);
                valueColumns.forEach(each -> json.remove(fields.get(each)));
                if (json.has(KNOWN_AT)) {
                    json.set(ObservationRows.RELEASED, json.remove(KNOWN_AT));
                }
                if (!named && !fields.get(column).equals(VALUE)) {
                    json.put("series_id", header.cell(column));
                }
                rows.add(json.put(VALUE, number(header.cell(column), row.cell(column))));
            }
        });
        rows.finish();
    }

    /** The column called value, or else those of numbers, which are headed by their series. */
    private List<Integer> valueColumns() {
        List<CsvRow> sample = table.head().subList(start + 1, table.head().size());
        List<Integer> numeric = IntStream.range(0, fields.size())
                .filter(i -> !fields.get(i).isEmpty() && !isTime(fields.get(i)))
                .filter(i -> !ObservationRows.SERIES.contains(fields.get(i)))
                .filter(i -> sample.stream().anyMatch(row -> Numbers.isNumber(row.cell(i))))
                .boxed()
                .toList();
        boolean named = ObservationRows.SERIES.stream().anyMatch(fields::contains);
        if (fields.contains(VALUE) || numeric.isEmpty() || (named && numeric.size() > 1)) {
            require(VALUE);
            return List.of(fields.indexOf(VALUE));
        }
        return numeric;
    }

    private void require(String field) {
        if (!fields.contains(field)) {
            throw Refusal.MISSING_FIELD.because("the header has no " + field + " column, which macro values need");
        }
        if (fields.indexOf(field) != fields.lastIndexOf(field)) {
            throw Refusal.BAD_VALUE.because("the header has two " + field + " columns; remove one");
        }
    }

    private void forEachRow(Consumer<CsvRow> action) {
        table.forEachRow(start, true, fields.size(), collector::skip, action);
    }

    private ObjectNode toJson(CsvRow row) {
        ObjectNode json = Json.object();
        for (int i = 0; i < fields.size(); i++) {
            String field = fields.get(i);
            String cell = row.cell(i);
            if (isTime(field)) {
                // ALFRED ends a period that still holds with nothing or a dot.
                if (!CsvTable.isAbsent(cell) && !cell.equals(".")) {
                    json.put(field, table.time(field, cell));
                }
            } else if (!field.isEmpty()) {
                json.put(field, field.equals(INDICATOR) ? row.text(i) : cell);
            }
        }
        return json;
    }

    private String number(String heading, String cell) {
        return FredCsv.isMissing(cell) ? "." : table.numbers().plain(heading, cell);
    }

    private static boolean isTime(String field) {
        return ObservationRows.DAYS.contains(field) || field.equals(KNOWN_AT) || field.equals("seen_at");
    }
}
