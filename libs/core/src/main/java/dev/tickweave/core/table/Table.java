package dev.tickweave.core.table;

import dev.tickweave.core.binary.BinaryReader;
import dev.tickweave.core.binary.BinaryWriter;
import dev.tickweave.core.refusal.RefusedException;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A table's one declaration. Its Parquet schema, upsert and export all come from this.
 *
 * @param key the columns that identify a row; empty where repeats are kept
 * @param timeColumn the column that dates a row, for {@code event_date} and for time filters
 */
public record Table(String name, List<Column> columns, List<String> key, String timeColumn, Set<Trait> traits) {
    /** The lake's partition column: the UTC date of {@link #timeColumn}. Batches do not carry it. */
    public static final String EVENT_DATE = "event_date";

    private static final Pattern NAME = Pattern.compile("[a-z][a-z0-9_]{0,62}");

    public enum Trait {
        LAKE,
        WAREHOUSE,
        /** Partitioned by {@code event_date} in the lake. A row's date never changes. */
        PARTITIONED,
        /** A key can come again, and its later row replaces the earlier. Without this, each key comes once. */
        REVISED,
        /** Grows with every input record: its topic has several partitions, and retention trims it. */
        PER_RECORD
    }

    public Table {
        requireName("table", name);
        columns = List.copyOf(columns);
        key = List.copyOf(key);
        traits = Set.copyOf(traits);
        Set<String> names = columns.stream().map(Column::name).collect(Collectors.toSet());
        if (names.size() != columns.size() || !names.containsAll(key) || !names.contains(timeColumn)) {
            throw new IllegalArgumentException("Table " + name + " repeats a column or names one that it lacks");
        }
    }

    public boolean is(Trait trait) {
        return traits.contains(trait);
    }

    public int indexOf(String column) {
        for (int i = 0; i < columns.size(); i++) {
            if (columns.get(i).name().equals(column)) {
                return i;
            }
        }
        throw new IllegalArgumentException("Table " + name + " has no column " + column);
    }

    public void writeTo(BinaryWriter out) {
        out.text(name)
                .each(
                        columns,
                        column -> out.text(column.name()).text(column.type().name()))
                .texts(key)
                .text(timeColumn)
                .texts(traits.stream().map(Trait::name).sorted().toList());
    }

    public static Table readFrom(BinaryReader in) {
        return new Table(
                in.text(),
                in.each(() -> new Column(in.text(), ColumnType.valueOf(in.text()))),
                in.texts(),
                in.text(),
                Set.copyOf(in.each(() -> Trait.valueOf(in.text()))));
    }

    /** Names reach SQL, paths and topic names, so they are held to what all three allow. */
    static void requireName(String what, String name) {
        if (!NAME.matcher(name).matches()) {
            throw new IllegalArgumentException(what + " name " + RefusedException.quote(name)
                    + " must be a lower-case letter, then up to 62 lower-case letters, digits or underscores");
        }
    }
}
