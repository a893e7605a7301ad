package dev.tickweave.sink.postgres;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.store.Declaration;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.time.Micros;
import dev.tickweave.sink.store.DeliveredRow;
import io.vertx.sqlclient.Tuple;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One table's INSERT, which takes any number of rows as an array per column. */
final class Insert {
    private final Table table;
    private final Declaration declaration;
    private final String plain;
    private final String onConflict;

    Insert(Table table) {
        this.table = table;
        this.declaration = new Declaration(table);
        StringJoiner arrays = new StringJoiner(", ");
        StringJoiner values = new StringJoiner(", ");
        int parameter = 1;
        for (int i = 0; i < table.columns().size(); i++) {
            String item = "c" + i;
            ColumnType type = table.columns().get(i).type();
            String sqlType = declaration.sqlType(i);
            String sent = type == ColumnType.JSON
                    ? "int4"
                    : sqlType.equals("numeric") || type == ColumnType.TEXT_LIST ? "text" : sqlType;
            arrays.add("unnest($" + parameter++ + "::" + sent + "[]) as " + item);
            // A macro snapshot is shared by thousands of trades, so each distinct document is sent and parsed once.
            values.add(
                    type == ColumnType.JSON
                            ? "(select $" + parameter++ + "::text[]::jsonb[])[" + item + "]"
                            : item + "::" + sqlType);
        }
        List<String> names = table.columns().stream().map(Column::name).toList();
        this.plain = "insert into public." + quoted(table.name()) + " (" + list(names, "%s") + ") select " + values
                + " from (select " + arrays + ") as sent";
        List<String> revised =
                names.stream().filter(name -> !table.key().contains(name)).toList();
        String action = table.is(Table.Trait.REVISED) && !revised.isEmpty()
                ? "update set " + list(revised, "%1$s = excluded.%1$s")
                : "nothing";
        this.onConflict = table.key().isEmpty() ? "" : " on conflict (" + list(table.key(), "%s") + ") do " + action;
    }

    /** For rows that should be new. Looking for a conflict first would double the work on the key's index. */
    String hopefulSql() {
        return table.is(Table.Trait.REVISED) ? carefulSql() : plain;
    }

    /** For rows that may be there already, as after a topic has been filled anew. */
    String carefulSql() {
        return plain + onConflict;
    }

    Tuple arguments(List<DeliveredRow> rows) {
        Tuple arguments = Tuple.tuple();
        for (int i = 0; i < table.columns().size(); i++) {
            if (table.columns().get(i).type() == ColumnType.JSON) {
                Map<String, Integer> places = new LinkedHashMap<>();
                arguments.addValue(array(
                        rows,
                        i,
                        Integer[]::new,
                        text -> places.computeIfAbsent((String) text, added -> places.size() + 1)));
                arguments.addValue(places.keySet().toArray(String[]::new));
            } else {
                arguments.addValue(array(rows, i));
            }
        }
        return arguments;
    }

    private @Nullable Object[] array(List<DeliveredRow> rows, int column) {
        return switch (declaration.sqlType(column)) {
            case "int8" -> array(rows, column, Long[]::new, value -> value);
            case "float8" -> array(rows, column, Double[]::new, value -> ((Number) value).doubleValue());
            case "numeric" -> array(rows, column, String[]::new, value -> Decimals.toPlain((BigDecimal) value));
            case "bool" -> array(rows, column, Boolean[]::new, value -> value);
            case "timestamp" ->
                array(rows, column, LocalDateTime[]::new, value -> utc(value).toLocalDateTime());
            case "timestamptz" -> array(rows, column, OffsetDateTime[]::new, Insert::utc);
            case "date" -> array(rows, column, LocalDate[]::new, value -> value);
            case "text[]" -> array(rows, column, String[]::new, value -> arrayLiteral((List<?>) value));
            default -> array(rows, column, String[]::new, value -> value);
        };
    }

    @SuppressWarnings("ReferenceEquality") // A batch gives equal neighbours the same instance.
    private static @Nullable Object[] array(
            List<DeliveredRow> rows,
            int column,
            IntFunction<@Nullable Object[]> create,
            Function<Object, Object> convert) {
        @Nullable Object[] array = create.apply(rows.size());
        Object previous = null;
        for (int i = 0; i < array.length; i++) {
            Object value = rows.get(i).get(column);
            if (value != null) {
                array[i] = value == previous ? array[i - 1] : convert.apply(value);
            }
            previous = value;
        }
        return array;
    }

    private static OffsetDateTime utc(Object micros) {
        return Micros.toInstant((Long) micros).atOffset(ZoneOffset.UTC);
    }

    private static String arrayLiteral(List<?> texts) {
        return texts.stream()
                .map(text -> '"' + text.toString().replace("\\", "\\\\").replace("\"", "\\\"") + '"')
                .collect(Collectors.joining(",", "{", "}"));
    }

    private static String list(List<String> names, String format) {
        return names.stream().map(name -> format.formatted(quoted(name))).collect(Collectors.joining(", "));
    }

    /** A declaration's names hold no quotes, but may be keywords such as {@code offset}. */
    private static String quoted(String name) {
        return '"' + name + '"';
    }
}
