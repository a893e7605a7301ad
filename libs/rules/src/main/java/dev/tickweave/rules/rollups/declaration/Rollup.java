package dev.tickweave.rules.rollups.declaration;

import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.time.Micros;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Measures of one or more streams, by window and group.
 *
 * @param groupBy the fields, as the first stream declares them
 * @param refreshMicros how often forming windows are written
 */
public record Rollup(
        Table table,
        List<DeclaredStream> streams,
        List<Field> groupBy,
        Windows windows,
        long latenessMicros,
        long refreshMicros,
        List<Measure> measures,
        @Nullable Threshold alert) {
    static final String START = "window_start";
    static final String END = "window_end";

    /** A table's key cannot hold a null, so a rollup over an optional field is keyed by this column instead. */
    static final String GROUP_KEY = "group_key";

    private static final int MOST_GROUP_FIELDS = 8;
    private static final int MOST_PANES_PER_WINDOW = 1_440;
    private static final int MOST_OPEN_WINDOWS = 10_000;
    private static final long DEFAULT_REFRESH = 5 * Micros.SECOND;

    public String name() {
        return table.name();
    }

    public List<String> topics() {
        return streams.stream().map(DeclaredStream::topic).toList();
    }

    public boolean hasGroupKey() {
        return table.key().contains(GROUP_KEY);
    }

    public List<Formula.Aggregate> aggregates() {
        return measures.stream()
                .flatMap(measure -> measure.formula() instanceof Formula.Aggregate aggregate
                        ? Stream.of(aggregate)
                        : Stream.empty())
                .toList();
    }

    /** All that its state and its rows depend on. Lateness, refresh and the alert are no part of that. */
    List<String> definition() {
        List<String> groups = groupBy.stream().map(Field::name).toList();
        List<String> lines = new ArrayList<>(List.of(
                "window " + windows.sizeMicros() / Micros.MILLI + "ms every " + windows.slideMicros() / Micros.MILLI
                        + "ms",
                "group_by " + String.join(", ", groups)));
        for (int i = 0; i < measures.size(); i++) {
            Measure measure = measures.get(i);
            lines.add("column " + (i + 1) + (measure.hidden() ? ", hidden " : ", ") + measure.name() + ": "
                    + measure.formula().definition());
        }
        Set<String> used = new HashSet<>(groups);
        aggregates().stream().flatMap(Formula.Aggregate::fields).forEach(used::add);
        streams.stream().flatMap(stream -> stream.rules(used)).sorted().forEach(lines::add);
        return lines;
    }

    static Rollup from(YamlValue yaml, List<DeclaredStream> declared, Names names) {
        String name = names.table(yaml, yaml.key());
        yaml.allow(List.of("from", "group_by", "window", "every", "lateness", "refresh", "columns", "alert"));
        List<DeclaredStream> streams = MeasureReader.choose(yaml.get("from"), "a declared stream", declared);
        List<String> groups =
                yaml.find("group_by").map(fields -> groups(fields, streams)).orElse(List.of());
        Windows windows = windows(yaml);
        long lateness = yaml.get("lateness").micros();
        if ((windows.sizeMicros() + lateness) / windows.slideMicros() > MOST_OPEN_WINDOWS) {
            throw yaml.get("lateness")
                    .mistake("this would keep more than the limit of " + MOST_OPEN_WINDOWS
                            + " windows open; shorten the lateness or lengthen the windows");
        }
        List<Measure> measures = MeasureReader.read(yaml.get("columns"), streams, groups);
        return new Rollup(
                table(name, streams, groups, measures),
                streams,
                groups.stream().map(streams.get(0)::field).toList(),
                windows,
                lateness,
                yaml.find("refresh").map(Rollup::length).orElse(DEFAULT_REFRESH),
                measures,
                yaml.find("alert").map(alert -> Threshold.from(alert, measures)).orElse(null));
    }

    private static List<String> groups(YamlValue yaml, List<DeclaredStream> streams) {
        List<String> groups = yaml.words(
                "a field of " + streams.get(0).topic(), streams.get(0).fieldNames());
        if (groups.size() > MOST_GROUP_FIELDS) {
            throw yaml.mistake("group_by takes at most " + MOST_GROUP_FIELDS + " fields");
        }
        for (String field : groups) {
            if (MeasureReader.typeOf(yaml, Names.rollupColumn(yaml, field), streams) == FieldType.NUMBER) {
                throw yaml.mistake(field + " is a number; to group by it, declare it as an integer or as text");
            }
        }
        return groups;
    }

    private static Windows windows(YamlValue yaml) {
        long size = length(yaml.get("window"));
        Windows windows =
                Windows.of(size, yaml.find("every").map(Rollup::length).orElse(size));
        if (windows.slideMicros() > size) {
            throw yaml.get("every").mistake("every is longer than the window, which would leave records out");
        }
        if (size / windows.paneMicros() > MOST_PANES_PER_WINDOW) {
            throw yaml.get("every")
                    .mistake("this cuts the window into more than the limit of " + MOST_PANES_PER_WINDOW
                            + " panes; choose a longer step that divides the window");
        }
        return windows;
    }

    private static long length(YamlValue yaml) {
        if (yaml.micros() < Micros.SECOND) {
            throw yaml.mistake(yaml.key() + " must be at least 1s");
        }
        return yaml.micros();
    }

    private static Table table(String name, List<DeclaredStream> streams, List<String> groups, List<Measure> measures) {
        List<Column> columns = new ArrayList<>(
                List.of(new Column(START, ColumnType.TIMESTAMP), new Column(END, ColumnType.TIMESTAMP)));
        groups.forEach(field ->
                columns.add(new Column(field, streams.get(0).field(field).type().column())));
        measures.stream()
                .filter(measure -> !measure.hidden())
                .forEach(measure ->
                        columns.add(new Column(measure.name(), measure.whole() ? ColumnType.LONG : ColumnType.DOUBLE)));
        List<String> key = new ArrayList<>(List.of(START));
        if (streams.stream()
                .allMatch(stream -> groups.stream().map(stream::field).allMatch(Field::required))) {
            key.addAll(groups);
        } else {
            columns.add(new Column(GROUP_KEY, ColumnType.TEXT));
            key.add(GROUP_KEY);
        }
        return new Table(
                name, columns, key, START, Set.of(Table.Trait.LAKE, Table.Trait.WAREHOUSE, Table.Trait.REVISED));
    }
}
