package dev.tickweave.history.stores;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;

/** Rows on their way into one PostgreSQL table, in the text format of {@code COPY}. */
final class CopyStream {
    private static final int FULL_CHARACTERS = 1 << 16;

    private final List<Column> columns;
    private final CopyIn copy;
    private final StringBuilder buffer = new StringBuilder();
    private final @Nullable Object[] lastValues;
    private final String[] lastTexts;

    CopyStream(Connection connection, Table table) throws SQLException {
        columns = table.columns();
        lastValues = new Object[columns.size()];
        lastTexts = new String[columns.size()];
        Arrays.fill(lastTexts, "\\N");
        String names = columns.stream().map(column -> '"' + column.name() + '"').collect(Collectors.joining(", "));
        copy = connection
                .unwrap(PGConnection.class)
                .getCopyAPI()
                .copyIn("copy public.\"" + table.name() + "\" (" + names + ") from stdin");
    }

    void add(@Nullable Object[] row) throws SQLException {
        for (int i = 0; i < lastValues.length; i++) {
            Object value = row[i];
            if (!Objects.equals(value, lastValues[i])) {
                lastValues[i] = value;
                lastTexts[i] = value == null ? "\\N" : text(columns.get(i).type(), value);
            }
            buffer.append(lastTexts[i]).append(i + 1 < lastValues.length ? '\t' : '\n');
        }
        if (buffer.length() >= FULL_CHARACTERS) {
            send();
        }
    }

    void finish() throws SQLException {
        send();
        copy.endCopy();
    }

    private void send() throws SQLException {
        byte[] bytes = buffer.toString().getBytes(UTF_8);
        copy.writeToCopy(bytes, 0, bytes.length);
        buffer.setLength(0);
    }

    private static String text(ColumnType type, Object value) {
        return switch (type) {
            case LONG, DOUBLE, BOOLEAN, DATE -> value.toString();
            case DECIMAL -> withoutPadding(((BigDecimal) value).toPlainString());
            case TIMESTAMP -> Micros.toIso((Long) value);
            case TEXT, JSON -> escaped((String) value);
            case TEXT_LIST ->
                escaped(((List<?>) value)
                        .stream()
                                .map(item -> '"'
                                        + item.toString().replace("\\", "\\\\").replace("\"", "\\\"")
                                        + '"')
                                .collect(Collectors.joining(",", "{", "}")));
        };
    }

    /** The lake pads a decimal to 18 places, and {@code numeric} would keep them. */
    private static String withoutPadding(String decimal) {
        if (decimal.indexOf('.') < 0) {
            return decimal;
        }
        int end = decimal.length();
        while (decimal.charAt(end - 1) == '0') {
            end--;
        }
        return decimal.substring(0, decimal.charAt(end - 1) == '.' ? end - 1 : end);
    }

    private static String escaped(String text) {
        return text.replace("\\", "\\\\")
                .replace("\t", "\\t")
                .replace("\n", "\\n")
                .replace("\r", "\\r");
    }
}
