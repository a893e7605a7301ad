package dev.tickweave.rules.rollups.declaration;

import dev.tickweave.core.json.Fields;
import dev.tickweave.core.json.Labels;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.Table;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A topic, the rules for its records, and the clean table that the valid ones go to.
 *
 * @param time the event-time field
 * @param unique the field whose repeats are dropped
 */
public record DeclaredStream(
        String topic,
        Table table,
        List<Field> fields,
        Field time,
        @Nullable Field unique) {
    private static final int MOST_FIELDS = 200;

    /** A valid record's values, in the order of the fields. Throws a {@link RefusedException} for any other. */
    public @Nullable Object[] read(byte @Nullable [] record) {
        Fields json = Fields.of(record);
        @Nullable Object[] values = new Object[fields.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = fields.get(i).read(json);
        }
        return values;
    }

    public int indexOf(String field) {
        return table.indexOf(field);
    }

    Field field(String name) {
        return fields.get(indexOf(name));
    }

    List<String> fieldNames() {
        return fields.stream().map(Field::name).toList();
    }

    /** What decides which records are valid, and what {@code used} fields hold. */
    Stream<String> rules(Set<String> used) {
        return Stream.concat(
                        Stream.of("time " + time.name() + (unique == null ? "" : ", unique " + unique.name())),
                        fields.stream()
                                .filter(field -> field.hasRules() || used.contains(field.name()))
                                .map(Field::definition))
                .map(rule -> topic + ": " + rule)
                .sorted();
    }

    /** What the rows already in the table depend on. */
    List<String> shape() {
        return Stream.concat(
                        Stream.of("topic " + topic, "time " + time.name()),
                        fields.stream().map(field -> field.name() + ": " + Labels.of(field.type())))
                .toList();
    }

    static DeclaredStream from(YamlValue yaml, Names names) {
        String topic = Names.topic(yaml);
        yaml.allow(List.of("fields", "time", "unique", "table"));
        String table = yaml.find("table")
                .map(name -> names.table(name, name.text()))
                .orElseGet(
                        () -> names.table(yaml, topic.toLowerCase(Locale.ROOT).replaceAll("[.-]", "_")));
        List<YamlValue> entries = yaml.get("fields").entries();
        if (entries.size() > MOST_FIELDS) {
            throw yaml.mistake(topic + " has more fields than the limit of " + MOST_FIELDS);
        }
        List<String> declared = entries.stream().map(YamlValue::key).toList();
        String time = yaml.get("time").word("a field of " + topic, declared);
        List<Field> fields = entries.stream()
                .map(entry -> field(entry, entry.key().equals(time)))
                .toList();
        Field timeField = fields.get(declared.indexOf(time));
        if (timeField.type() != FieldType.TIMESTAMP) {
            throw yaml.get("time").mistake("the time field " + time + " must have the type timestamp");
        }
        Field unique = yaml.find("unique")
                .map(name -> fields.get(declared.indexOf(name.word("a field of " + topic, declared))))
                .orElse(null);
        List<Column> columns = fields.stream()
                .map(field -> new Column(field.name(), field.type().column()))
                .toList();
        Set<Table.Trait> traits = Set.of(Table.Trait.LAKE, Table.Trait.PARTITIONED, Table.Trait.PER_RECORD);
        return new DeclaredStream(topic, new Table(table, columns, List.of(), time, traits), fields, timeField, unique);
    }

    private static Field field(YamlValue yaml, boolean isTime) {
        String name = Names.column(yaml, yaml.key());
        if (yaml.isMapping()) {
            yaml.allow(List.of("type", "required", "min", "max", "key"));
        }
        String word = (yaml.isMapping() ? yaml.get("type") : yaml)
                .word(
                        "a type",
                        Arrays.stream(FieldType.values()).map(Labels::of).toList());
        FieldType type = Labels.parse("type", word, FieldType.values());
        BigDecimal min = yaml.find("min").map(YamlValue::number).orElse(null);
        BigDecimal max = yaml.find("max").map(YamlValue::number).orElse(null);
        if ((min != null || max != null) && !type.isNumeric()) {
            throw yaml.mistake(name + " is " + word + ", and only an integer or a number can have a min or a max");
        }
        if (min != null && max != null && min.compareTo(max) > 0) {
            throw yaml.mistake("the min of " + name + ", " + min + ", is above its max, " + max);
        }
        boolean required = yaml.find("required").map(YamlValue::flag).orElse(false);
        return new Field(name, yaml.find("key").map(YamlValue::text).orElse(name), type, required || isTime, min, max);
    }
}
