package dev.tickweave.recordings;

import static dev.tickweave.core.json.Json.MAX_RECORD_BYTES;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.recordings.text.CsvRow;
import dev.tickweave.recordings.text.CsvTable;
import dev.tickweave.recordings.text.JsonValues;
import dev.tickweave.recordings.text.Numbers;
import dev.tickweave.recordings.text.Text;
import dev.tickweave.rules.rollups.declaration.DeclaredStream;
import dev.tickweave.rules.rollups.declaration.Field;
import dev.tickweave.rules.rollups.declaration.FieldType;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads JSON or CSV as the records of a declared topic. A record that breaks a rule is passed on, to become a dead
 * letter. Only what makes the whole file wrong or ambiguous stops the reading.
 */
final class DeclaredRecords {
    private static final int MOST_TITLE_ROWS = 50;
    private static final Pattern JSON_NUMBER =
            Pattern.compile("-?(0|[1-9]\\d{0,99})(\\.\\d{1,99})?([eE][+-]?\\d{1,3})?");
    private static final Pattern COMMENT = Pattern.compile("(#|//).*");

    private final DeclaredStream stream;
    private final Text text;
    private final ReadCounts tally;
    private final Consumer<TopicRecord> out;
    private boolean anyRecord;
    private boolean anyField;

    DeclaredRecords(DeclaredStream stream, Text text, ReadCounts tally, Consumer<TopicRecord> out) {
        this.stream = stream;
        this.text = text;
        this.tally = tally;
        this.out = out;
    }

    void read() throws IOException {
        List<String> lines = text.head()
                .lines()
                .map(String::strip)
                .filter(line -> !isFiller(line))
                .limit(MOST_TITLE_ROWS)
                .toList();
        String first = lines.isEmpty() ? "{" : lines.get(0);
        boolean opensDocument = first.startsWith("[") || first.equals("{");
        if (!opensDocument && lines.stream().anyMatch(JsonValues::isObject)) {
            tally.format("JSON Lines for " + stream.topic());
            readLines();
        } else if (opensDocument || first.startsWith("{")) {
            tally.format("JSON for " + stream.topic());
            JsonValues.forEach(text, this::take);
        } else {
            tally.format("CSV for " + stream.topic());
            readTable(new CsvTable(text));
        }
        if (anyRecord && !anyField) {
            text.startItem(0);
            throw Refusal.MISSING_FIELD.because("no record has any field of " + stream.topic() + ", such as "
                    + stream.time().key());
        }
    }

    private void readLines() throws IOException {
        text.forEachLine(content -> {
            if (!isFiller(content)) {
                parse(content).ifPresentOrElse(this::take, () -> send(null, content));
            }
        });
    }

    private static Optional<JsonValues.Value> parse(String line) {
        try {
            return Optional.of(JsonValues.ofLine(line));
        } catch (RefusedException e) {
            return Optional.empty();
        }
    }

    private static boolean isFiller(String line) {
        return line.isEmpty() || (line.charAt(0) != '{' && COMMENT.matcher(line).matches());
    }

    private void take(JsonValues.Value value) {
        JsonNode json = value.json();
        for (Field field : stream.fields()) {
            anyField |= json.has(field.key());
            // Python writes NaN for a missing number.
            if (json instanceof ObjectNode object
                    && json.path(field.key()).asText().equals("NaN")
                    && json.path(field.key()).isNumber()) {
                object.putNull(field.key());
            }
        }
        Field unique = stream.unique();
        String id = unique == null ? "" : json.path(unique.key()).asText("").strip();
        send(id.isEmpty() ? null : id, value.source() == null ? json.toString() : value.source());
    }

    private void send(@Nullable String key, String json) {
        text.requireLegible(() -> json);
        byte[] bytes = json.getBytes(UTF_8);
        if (bytes.length > MAX_RECORD_BYTES) {
            throw Refusal.TOO_LARGE.because("the record has " + bytes.length + " bytes, and the limit is "
                    + MAX_RECORD_BYTES + "; give each record of " + stream.topic() + " a line of its own");
        }
        anyRecord = true;
        tally.record();
        out.accept(TopicRecord.declared(stream.topic(), key, bytes));
    }

    private void readTable(CsvTable table) {
        List<CsvRow> head = table.head();
        int start = IntStream.range(0, Math.min(head.size(), MOST_TITLE_ROWS))
                .boxed()
                .max(Comparator.comparingLong((Integer row) -> fieldsNamedIn(head.get(row)))
                        .thenComparing(Comparator.reverseOrder()))
                .orElseThrow(() -> Refusal.BAD_VALUE.because("it has no rows"));
        CsvRow header = head.get(start);
        text.startItem(header.line());
        int[] columns = stream.fields().stream()
                .mapToInt(field -> columnOf(field, header))
                .toArray();
        table.forEachRow(start, true, header.width(), reason -> tally.skip(reason, 1), row -> {
            ObjectNode json = Json.object();
            for (int i = 0; i < columns.length; i++) {
                put(json, stream.fields().get(i), row.cell(columns[i]), table);
            }
            anyField = true;
            take(JsonValues.Value.of(json));
        });
    }

    private long fieldsNamedIn(CsvRow row) {
        return stream.fields().stream()
                .filter(field -> !columnsNamed(field, row).isEmpty())
                .count();
    }

    private static List<Integer> columnsNamed(Field field, CsvRow header) {
        List<String> spellings = List.of(squeezed(field.key()), squeezed(field.name()));
        return IntStream.range(0, header.width())
                .filter(column -> spellings.contains(squeezed(header.cell(column))))
                .boxed()
                .toList();
    }

    /** {@code userId}, {@code User ID} and {@code user_id} are one name. */
    private static String squeezed(String name) {
        return CsvRow.columnName(name).replace("_", "");
    }

    private int columnOf(Field field, CsvRow header) {
        List<Integer> columns = columnsNamed(field, header);
        if (columns.size() > 1) {
            int exact = header.cells().indexOf(field.key());
            if (exact >= 0 && exact == header.cells().lastIndexOf(field.key())) {
                return exact;
            }
            throw Refusal.BAD_VALUE.because("the header has two " + field.key() + " columns; remove one");
        }
        if (!columns.isEmpty()) {
            return columns.get(0);
        }
        if (field.required()) {
            throw Refusal.MISSING_FIELD.because("the header " + RefusedException.quote(String.join(",", header.cells()))
                    + " has no " + field.key() + " column, which " + stream.topic() + " needs");
        }
        text.note("has no " + field.key() + " column, so that field is null in every record");
        return -1;
    }

    private static void put(ObjectNode json, Field field, String cell, CsvTable table) {
        String key = field.key();
        FieldType type = field.type();
        if (type == FieldType.TEXT ? cell.isEmpty() : CsvTable.isAbsent(cell)) {
            return;
        }
        if (type == FieldType.BOOLEAN && CsvTable.isFlag(cell)) {
            json.put(key, table.flag(key, cell));
            return;
        }
        String plain = switch (type) {
            case TEXT, BOOLEAN -> cell;
            case TIMESTAMP -> table.time(key, cell);
            case INTEGER -> Numbers.isNumber(cell) ? table.numbers().exact(key, cell) : cell;
            case NUMBER -> Numbers.isNumber(cell) ? table.numbers().plain(key, cell) : cell;
        };
        if (type != FieldType.TEXT && JSON_NUMBER.matcher(plain).matches()) {
            json.putRawValue(key, new RawValue(plain));
        } else {
            json.put(key, plain);
        }
    }
}
