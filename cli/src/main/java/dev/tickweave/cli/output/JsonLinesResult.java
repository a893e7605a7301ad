package dev.tickweave.cli.output;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tickweave.core.json.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A JSON object a line. */
final class JsonLinesResult extends TextResult {
    JsonLinesResult(List<ResultColumn> columns, Destination out) {
        super(columns, out);
    }

    @Override
    public void write(@Nullable Object[] row) {
        ByteArrayOutputStream line = new ByteArrayOutputStream(512);
        try (JsonGenerator json = Json.FACTORY.createGenerator(line)) {
            json.writeStartObject();
            for (int i = 0; i < row.length; i++) {
                json.writeFieldName(columns.get(i).name());
                writeValue(json, columns.get(i), row[i]);
            }
            json.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        out.line(line.toByteArray());
    }

    private static void writeValue(JsonGenerator json, ResultColumn column, @Nullable Object value) throws IOException {
        String text = column.text(value);
        if (text == null) {
            json.writeNull();
            return;
        }
        switch (column.type()) {
            case TEXT, TIMESTAMP, DATE -> json.writeString(text);
            // In JSON a line break can stand only between tokens.
            case JSON -> json.writeRawValue(text.replace('\n', ' ').replace('\r', ' '));
            case LONG, DOUBLE, DECIMAL, BOOLEAN, TEXT_LIST -> json.writeRawValue(text);
        }
    }
}
