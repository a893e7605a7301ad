package dev.tickweave.sink.warehouse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.table.Table;
import dev.tickweave.sink.store.DeliveredRow;
import dev.tickweave.sink.store.RowJson;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Turns a commit's rows into as few statements as PostgreSQL will take. */
public final class Statements {
    /** Runs one statement, which stores all of these rows or none. */
    @FunctionalInterface
    public interface Attempt {
        /** Returns the reason if a row's values were refused, and throws for any other failure. */
        Optional<String> write(List<DeliveredRow> rows);
    }

    private Statements() {}

    /** The rows of each statement: those of one declaration, and of a revised key only the last. */
    public static List<List<DeliveredRow>> split(List<DeliveredRow> rows) {
        List<List<DeliveredRow>> statements = new ArrayList<>();
        int start = 0;
        for (int end = 1; end <= rows.size(); end++) {
            if (end == rows.size() || !sameTable(rows.get(end - 1), rows.get(end))) {
                statements.add(lastOfEachKey(rows.subList(start, end)));
                start = end;
            }
        }
        return statements;
    }

    /** Writes all rows that can be written, halving a refused statement until the rows at fault stand alone. */
    public static void writeOrRefuse(List<DeliveredRow> rows, Attempt attempt) {
        attempt.write(rows).ifPresent(reason -> {
            if (rows.size() == 1) {
                rows.get(0).refuse(reason);
            } else {
                writeOrRefuse(rows.subList(0, rows.size() / 2), attempt);
                writeOrRefuse(rows.subList(rows.size() / 2, rows.size()), attempt);
            }
        });
    }

    private static boolean sameTable(DeliveredRow one, DeliveredRow other) {
        return one.index() + 1 == other.index() || one.table().equals(other.table());
    }

    private static List<DeliveredRow> lastOfEachKey(List<DeliveredRow> rows) {
        Table table = rows.get(0).table();
        if (!table.is(Table.Trait.REVISED) || table.key().isEmpty()) {
            return rows;
        }
        Map<List<JsonNode>, DeliveredRow> last = new LinkedHashMap<>();
        List<Integer> key = table.key().stream().map(table::indexOf).toList();
        for (DeliveredRow row : rows) {
            last.put(
                    key.stream()
                            .map(i -> RowJson.value(table.columns().get(i).type(), row.get(i)))
                            .toList(),
                    row);
        }
        return List.copyOf(last.values());
    }
}
