package dev.tickweave.lake.delta;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.lake.log.Conflicts;
import io.delta.standalone.actions.Metadata;
import io.delta.standalone.types.ArrayType;
import io.delta.standalone.types.BooleanType;
import io.delta.standalone.types.DataType;
import io.delta.standalone.types.DateType;
import io.delta.standalone.types.DecimalType;
import io.delta.standalone.types.DoubleType;
import io.delta.standalone.types.FieldMetadata;
import io.delta.standalone.types.LongType;
import io.delta.standalone.types.StringType;
import io.delta.standalone.types.StructField;
import io.delta.standalone.types.StructType;
import io.delta.standalone.types.TimestampType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A {@link Table} as Delta metadata, and back. */
final class DeltaSchemas {
    private static final String KEY = "tickweave.key";
    private static final String TIME_COLUMN = "tickweave.timeColumn";
    private static final String FIELD_TYPE = "tickweave.type";
    private static final String JSON = "json";

    /**
     * Delta's defaults of a week and a month would, at a commit every few seconds, put 100,000 removed files in every
     * checkpoint. Its own log expiry is off because it reads the whole log at each checkpoint; upkeep does the job.
     */
    private static final Map<String, String> PROPERTIES = Map.of(
            "delta.deletedFileRetentionDuration", "interval 2 hours",
            "delta.logRetentionDuration", "interval 2 hours",
            "delta.enableExpiredLogCleanup", "false");

    private static final Map<String, ColumnType> BY_SPELLING = Map.of(
            "string", ColumnType.TEXT,
            "long", ColumnType.LONG,
            "double", ColumnType.DOUBLE,
            "decimal(38,18)", ColumnType.DECIMAL,
            "boolean", ColumnType.BOOLEAN,
            "timestamp", ColumnType.TIMESTAMP,
            "date", ColumnType.DATE,
            "array of string", ColumnType.TEXT_LIST);

    private DeltaSchemas() {}

    static Metadata create(Table table, long nowMillis) {
        StructType schema = append(new StructType(), table.columns());
        boolean partitioned = table.is(Table.Trait.PARTITIONED);
        return Metadata.builder()
                .name(table.name())
                .createdTime(nowMillis)
                .schema(partitioned ? schema.add(Table.EVENT_DATE, new DateType()) : schema)
                .partitionColumns(partitioned ? List.of(Table.EVENT_DATE) : List.of())
                .configuration(declaring(table, PROPERTIES))
                .build();
    }

    static Metadata widen(Metadata stored, Table declared, List<Column> added) {
        return stored.copyBuilder()
                .schema(append(schemaOf(stored), added))
                .configuration(declaring(declared, stored.getConfiguration()))
                .build();
    }

    /** A table that another program made has no key, and is dated as our table of its name or by its first time. */
    static Table toTable(String name, Metadata stored) {
        return toTable(name, schemaOf(stored), stored.getPartitionColumns(), stored.getConfiguration());
    }

    private static Table toTable(
            String name, StructType schema, List<String> partitionColumns, Map<String, String> properties) {
        boolean partitioned = !partitionColumns.isEmpty();
        if (partitioned
                && !(partitionColumns.equals(List.of(Table.EVENT_DATE))
                        && schema.get(Table.EVENT_DATE).getDataType() instanceof DateType)) {
            throw Conflicts.refuse(name, "is partitioned by " + partitionColumns + ", not by the date event_date");
        }
        try {
            List<Column> columns = Arrays.stream(schema.getFields())
                    .filter(field -> !partitionColumns.contains(field.getName()))
                    .map(field -> new Column(field.getName(), columnType(name, field)))
                    .toList();
            String key = properties.getOrDefault(KEY, "");
            String time = properties.get(TIME_COLUMN);
            return new Table(
                    name,
                    columns,
                    key.isEmpty() ? List.of() : List.of(key.split(",", -1)),
                    time != null ? time : likelyTimeColumn(name, columns),
                    partitioned ? Set.of(Table.Trait.LAKE, Table.Trait.PARTITIONED) : Set.of(Table.Trait.LAKE));
        } catch (IllegalArgumentException e) {
            throw Conflicts.refuse(name, "cannot be used: " + e.getMessage());
        }
    }

    /** As {@link #toTable}, from the schema's JSON. Empty unless all of it is of the kinds that we write. */
    static Optional<Table> toOwnTable(
            String name, JsonNode schema, List<String> partitionColumns, Map<String, String> properties) {
        List<Column> columns = new ArrayList<>();
        for (JsonNode field : schema.path("fields")) {
            JsonNode type = field.path("type");
            String spelling = type.isTextual()
                    ? type.asText()
                    : "array of " + type.path("elementType").asText();
            ColumnType ours = field.path("metadata").path(FIELD_TYPE).asText().equals(JSON)
                    ? ColumnType.JSON
                    : BY_SPELLING.get(spelling);
            if (ours == null || !field.path("name").asText().matches("[a-z][a-z0-9_]{0,62}")) {
                return Optional.empty();
            }
            columns.add(new Column(field.path("name").asText(), ours));
        }
        return Optional.of(toTable(name, append(new StructType(), columns), partitionColumns, properties));
    }

    /** Rules that Delta asks a writer to enforce, and that we do not. */
    static Optional<String> unenforcedRule(Metadata stored) {
        if (Boolean.parseBoolean(stored.getConfiguration().get("delta.appendOnly"))) {
            return Optional.of("is append-only");
        }
        return Arrays.stream(schemaOf(stored).getFields())
                .filter(field -> !field.isNullable() || field.getMetadata().contains("delta.invariants"))
                .findFirst()
                .map(field -> "has a constraint on its column " + field.getName());
    }

    private static String likelyTimeColumn(String name, List<Column> columns) {
        List<String> times = columns.stream()
                .filter(column -> column.type() == ColumnType.TIMESTAMP)
                .map(Column::name)
                .toList();
        return Stream.concat(
                        Tables.ALL.stream()
                                .filter(table -> table.name().equals(name))
                                .map(Table::timeColumn)
                                .filter(times::contains),
                        times.stream())
                .findFirst()
                .orElseThrow(() -> Conflicts.refuse(name, "has no timestamp column"));
    }

    private static Map<String, String> declaring(Table table, Map<String, String> properties) {
        Map<String, String> all = new TreeMap<>(properties);
        all.put(KEY, String.join(",", table.key()));
        all.put(TIME_COLUMN, table.timeColumn());
        return all;
    }

    private static StructType schemaOf(Metadata metadata) {
        return requireNonNull(metadata.getSchema());
    }

    private static StructType append(StructType schema, List<Column> columns) {
        StructType longer = schema;
        for (Column column : columns) {
            FieldMetadata.Builder notes = FieldMetadata.builder();
            if (column.type() == ColumnType.JSON) {
                notes.putString(FIELD_TYPE, JSON);
            }
            longer = longer.add(new StructField(column.name(), dataType(column.type()), true, notes.build()));
        }
        return longer;
    }

    private static DataType dataType(ColumnType type) {
        return switch (type) {
            case TEXT, JSON -> new StringType();
            case LONG -> new LongType();
            case DOUBLE -> new DoubleType();
            case DECIMAL -> new DecimalType(Decimals.PRECISION, Decimals.SCALE);
            case BOOLEAN -> new BooleanType();
            case TIMESTAMP -> new TimestampType();
            case DATE -> new DateType();
            case TEXT_LIST -> new ArrayType(new StringType(), true);
        };
    }

    private static ColumnType columnType(String table, StructField field) {
        if (field.getDataType() instanceof StringType) {
            return JSON.equals(field.getMetadata().get(FIELD_TYPE)) ? ColumnType.JSON : ColumnType.TEXT;
        }
        return Arrays.stream(ColumnType.values())
                .filter(type -> dataType(type).equals(field.getDataType()))
                .findFirst()
                .orElseThrow(() -> Conflicts.refuse(
                        table,
                        "has a column " + field.getName() + " of type "
                                + field.getDataType().getCatalogString() + ", which Tickweave does not use"));
    }
}
