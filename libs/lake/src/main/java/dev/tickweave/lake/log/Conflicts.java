package dev.tickweave.lake.log;

import dev.tickweave.core.json.Labels;
import dev.tickweave.core.store.TableRefusedException;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Whether a stored table can take the rows of a declared one. */
public final class Conflicts {
    private Conflicts() {}

    public static TableRefusedException refuse(String table, String problem) {
        return new TableRefusedException("Lake table " + table + " " + problem
                + ". It is left as it is: move its folder away, or set LAKEHOUSE_PATH to another place.");
    }

    /** The declared columns that the stored table lacks. Refuses a table that adding them would not make fit. */
    public static List<Column> missingColumns(TableState state, Table declared) {
        Table stored = state.table();
        String name = declared.name();
        if (state.unwritable().isPresent()) {
            throw refuse(name, state.unwritable().get());
        }
        if (stored.is(Table.Trait.PARTITIONED) != declared.is(Table.Trait.PARTITIONED)) {
            throw refuse(
                    name,
                    stored.is(Table.Trait.PARTITIONED)
                            ? "is partitioned, and should not be"
                            : "is not partitioned by event_date");
        }
        if (!stored.key().isEmpty() && !Set.copyOf(stored.key()).equals(Set.copyOf(declared.key()))) {
            throw refuse(name, "has the key " + stored.key() + ", not " + declared.key());
        }
        Map<String, ColumnType> types = stored.columns().stream().collect(Collectors.toMap(Column::name, Column::type));
        List<Column> missing = new ArrayList<>();
        for (Column column : declared.columns()) {
            ColumnType type = types.get(column.name());
            if (type == null) {
                missing.add(column);
            } else if (storedAs(type) != storedAs(column.type())) {
                throw refuse(
                        name,
                        "has its column " + column.name() + " as " + Labels.of(type) + ", not "
                                + Labels.of(column.type()));
            }
        }
        return missing;
    }

    private static ColumnType storedAs(ColumnType type) {
        return type == ColumnType.JSON ? ColumnType.TEXT : type;
    }
}
