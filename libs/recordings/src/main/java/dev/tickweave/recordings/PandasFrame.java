package dev.tickweave.recordings;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import de.siegmar.fastcsv.writer.CsvWriter;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.time.Micros;
import dev.tickweave.recordings.text.Dates;
import dev.tickweave.recordings.text.Spelling;
import dev.tickweave.recordings.text.Text;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A frame or series as pandas' {@code to_json()} writes it, by columns (its default), by index, split or as a table. It
 * is read as the CSV that {@code to_csv()} would have written, so every reader of tables serves it.
 *
 * @param cell the value at a row and a column, by their positions
 */
record PandasFrame(List<String> index, List<String> columns, BiFunction<Integer, Integer, JsonNode> cell) {
    private static final Pattern WHOLE = Pattern.compile("-?\\d{1,15}");
    private static final long MILLIS_A_DAY = Micros.DAY / Micros.MILLI;
    /** No table has this many rows, so an index past it holds epoch milliseconds. */
    private static final long MOST_ROWS = MILLIS_A_DAY - 1;

    static Optional<PandasFrame> of(JsonNode json) {
        if (!json.isObject() || json.isEmpty()) {
            return Optional.empty();
        }
        JsonNode data = json.path("data");
        if (data.isArray() && json.path("columns").isArray()) {
            return Optional.of(new PandasFrame(
                    indexOf(json),
                    texts(json.path("columns"), JsonNode::asText),
                    (row, column) -> data.path(row).path(column)));
        }
        if (data.isArray() && json.path("index").isArray() && json.has("name")) {
            List<String> name = List.of(json.path("name").asText("0"));
            return Optional.of(new PandasFrame(indexOf(json), name, (row, column) -> data.path(row)));
        }
        if (data.isArray() && json.path("schema").path("fields").isArray()) {
            List<String> names = texts(
                    json.path("schema").path("fields"),
                    field -> field.path("name").asText());
            return Optional.of(new PandasFrame(
                    indexOf(json), names, (row, column) -> data.path(row).path(names.get(column))));
        }
        return ofMaps(json);
    }

    /** Epoch milliseconds as a date, if they fall on a midnight. Small ones would else be taken for seconds. */
    static @Nullable String isoOfDay(String millis) {
        return WHOLE.matcher(millis).matches() && Long.parseLong(millis) % MILLIS_A_DAY == 0
                ? Micros.toDate(Long.parseLong(millis) * Micros.MILLI).toString()
                : null;
    }

    void read(Text text, RecordCollector collector) {
        Spelling spelling = new Spelling(UTF_8, text.spelling().dateOrder(), Spelling.DecimalMark.POINT);
        try {
            Text table = new Text(text.name(), new ByteArrayInputStream(toCsv().getBytes(UTF_8)), spelling);
            collector.format("pandas JSON");
            try {
                CsvRecording.read(table, collector);
            } catch (RefusedException e) {
                String where = table.line() > 1 ? "in row " + (table.line() - 1) + " of the frame, " : "";
                throw e.refusal().because(where + e.reason());
            }
            table.notes().forEach(text::note);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Optional<PandasFrame> ofMaps(JsonNode json) {
        List<String> outer = keys(json);
        if (json.valueStream().noneMatch(JsonNode::isContainerNode)) {
            return isIndex(outer) && isTimes(outer)
                    ? Optional.of(new PandasFrame(outer, List.of("0"), (row, column) -> json.path(outer.get(row))))
                    : Optional.empty();
        }
        if (!json.valueStream().allMatch(value -> value.isObject() && !value.isEmpty())) {
            return Optional.empty();
        }
        List<String> inner = json.valueStream()
                .flatMap(value -> keys(value).stream())
                .distinct()
                .toList();
        if (isIndex(inner) && !(isIndex(outer) && isTimes(outer))) {
            return Optional.of(new PandasFrame(
                    inner, outer, (row, column) -> json.path(outer.get(column)).path(inner.get(row))));
        }
        return isIndex(outer)
                ? Optional.of(new PandasFrame(
                        outer, inner, (row, column) -> json.path(outer.get(row)).path(inner.get(column))))
                : Optional.empty();
    }

    private String toCsv() throws IOException {
        boolean timed = isTimes(index);
        StringWriter csv = new StringWriter();
        try (CsvWriter writer = CsvWriter.builder().build(csv)) {
            writer.writeRecord(withFirst(timed ? indexName() : null, columns));
            for (int i = 0; i < index.size(); i++) {
                int row = i;
                List<String> cells = IntStream.range(0, columns.size())
                        .mapToObj(column -> written(columns.get(column), cell.apply(row, column)))
                        .toList();
                writer.writeRecord(withFirst(timed ? time(index.get(row)) : null, cells));
                // Ragged maps can stand for far more cells than they hold.
                Text.requireWithinLimit(csv.getBuffer().length());
            }
        }
        return csv.toString();
    }

    /** JSON has lost the index's name. Readers of macro values and articles know pandas' unnamed one. */
    private String indexName() {
        boolean market = columns.stream().anyMatch(name -> name.matches("(?i)price|close"));
        return market && columns.stream().noneMatch(name -> name.matches("(?i).*time.*|date")) ? "timestamp" : "";
    }

    private static List<String> withFirst(@Nullable String first, List<String> rest) {
        List<String> cells = new ArrayList<>(rest);
        if (first != null) {
            cells.add(0, first);
        }
        return cells;
    }

    private static String written(String column, JsonNode value) {
        if (value.isContainerNode()) {
            return value.toString();
        }
        boolean day = value.isIntegralNumber() && ObservationRows.DAYS.contains(ObservationRows.fieldFor(column));
        return day ? time(value.asText()) : value.asText("");
    }

    private static String time(String key) {
        String day = isoOfDay(key);
        return day == null ? key : day;
    }

    private static boolean isIndex(List<String> keys) {
        return keys.stream().allMatch(key -> WHOLE.matcher(key).matches() || Dates.isDate(key));
    }

    private static boolean isTimes(List<String> keys) {
        return keys.stream()
                .anyMatch(key ->
                        WHOLE.matcher(key).matches() ? Math.abs(Long.parseLong(key)) > MOST_ROWS : Dates.isDate(key));
    }

    private static List<String> indexOf(JsonNode json) {
        return IntStream.range(0, json.path("data").size())
                .mapToObj(row -> json.path("index").path(row).asText("0"))
                .toList();
    }

    private static List<String> keys(JsonNode object) {
        return object.propertyStream().map(Map.Entry::getKey).toList();
    }

    private static List<String> texts(JsonNode array, Function<JsonNode, String> text) {
        return array.valueStream().map(text).toList();
    }
}
