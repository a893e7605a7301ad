package dev.tickweave.lake.delta;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.Table;
import dev.tickweave.lake.log.DataFile;
import dev.tickweave.lake.log.TableState;
import dev.tickweave.lake.objects.ObjectStore;
import dev.tickweave.lake.objects.StoredObject;
import dev.tickweave.lake.parquet.NestedColumns;
import dev.tickweave.lake.parquet.NestedColumns.Leaf;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Works out a table's newest state for a reader, from its last checkpoint and the commits since. delta-standalone takes
 * seconds to load, which is most of the time of a query. This reads a log of the kind that we write, and leaves any
 * other to that library.
 */
final class LogReplay {
    private static final List<Leaf> CHECKPOINT = List.of(
            new Leaf("add.path", ColumnType.TEXT),
            new Leaf("add.partitionValues.\\w+.value", ColumnType.TEXT_LIST),
            new Leaf("add.size", ColumnType.LONG),
            new Leaf("add.modificationTime", ColumnType.LONG),
            new Leaf("add.stats", ColumnType.TEXT),
            new Leaf("txn.appId", ColumnType.TEXT),
            new Leaf("txn.version", ColumnType.LONG),
            new Leaf("protocol.minReaderVersion", ColumnType.LONG),
            new Leaf("metaData.schemaString", ColumnType.TEXT),
            new Leaf("metaData.partitionColumns.\\w+.\\w+", ColumnType.TEXT_LIST),
            new Leaf("metaData.configuration.\\w+.key", ColumnType.TEXT_LIST),
            new Leaf("metaData.configuration.\\w+.value", ColumnType.TEXT_LIST));
    /** Other paths have several spellings, and a removal may use another than its addition. */
    private static final Pattern PLAIN_PATH = Pattern.compile("\\w[\\w=./-]*");

    private final ObjectStore store;
    private final Map<String, DataFile> files = new LinkedHashMap<>();
    private final Map<String, Long> positions = new HashMap<>();
    private final List<String> partitionColumns = new ArrayList<>();
    private final Map<String, String> properties = new HashMap<>();
    private @Nullable String schema;
    private boolean foreign;

    private LogReplay(ObjectStore store) {
        this.store = store;
    }

    /** Empty where delta-standalone must decide. */
    static Optional<TableState> newest(String table, LogFolder log) throws IOException {
        try {
            LogReplay replay = new LogReplay(log.store());
            List<StoredObject> entries = log.sinceLastCheckpoint();
            for (StoredObject entry : entries) {
                replay.apply(entry);
            }
            return entries.isEmpty()
                    ? Optional.empty()
                    : replay.state(
                            table,
                            LogFolder.versionOf(entries.get(entries.size() - 1).name()));
        } catch (FileNotFoundException expiredMeanwhile) {
            return Optional.empty();
        }
    }

    private void apply(StoredObject entry) throws IOException {
        if (entry.name().endsWith(".parquet")) {
            NestedColumns.read(store, entry.key(), entry.size(), CHECKPOINT, this::applyCheckpointRow);
            return;
        }
        for (String line : new String(store.read(entry.key()), UTF_8).lines().toList()) {
            applyAction(Json.MAPPER.readTree(line));
        }
    }

    private void applyCheckpointRow(@Nullable Object[] row) {
        if (row[0] instanceof String path) {
            List<String> partition = texts(row[1]);
            add(
                    path,
                    partition.isEmpty() ? "" : partition.get(0),
                    (Long) requireNonNull(row[2]),
                    (Long) requireNonNull(row[3]),
                    (String) row[4]);
        } else if (row[5] instanceof String application) {
            positions.put(application, (Long) requireNonNull(row[6]));
        } else if (row[7] instanceof Number readerVersion) {
            foreign |= readerVersion.intValue() > 1;
        } else if (row[8] instanceof String json) {
            schema = json;
            texts(row[9]).stream().filter(name -> !name.isEmpty()).forEach(partitionColumns::add);
            List<String> keys = texts(row[10]);
            List<String> values = texts(row[11]);
            for (int i = 0; i < keys.size(); i++) {
                properties.put(keys.get(i), values.get(i));
            }
        }
    }

    private void applyAction(JsonNode action) {
        if (action.has("add")) {
            JsonNode add = action.get("add");
            foreign |= add.path("stats").isObject();
            add(
                    add.path("path").asText(),
                    add.path("partitionValues").path(Table.EVENT_DATE).asText(""),
                    add.path("size").asLong(),
                    add.path("modificationTime").asLong(),
                    add.path("stats").textValue());
        } else if (action.has("remove")) {
            String path = action.get("remove").path("path").asText();
            foreign |= !PLAIN_PATH.matcher(path).matches();
            files.remove(path);
        } else if (action.has("txn")) {
            JsonNode transaction = action.get("txn");
            positions.put(
                    transaction.path("appId").asText(),
                    transaction.path("version").asLong());
        } else if (action.has("protocol")) {
            foreign |= action.get("protocol").path("minReaderVersion").asInt() > 1;
        } else if (action.has("metaData")) {
            JsonNode metadata = action.get("metaData");
            schema = metadata.path("schemaString").textValue();
            partitionColumns.clear();
            metadata.path("partitionColumns").forEach(name -> partitionColumns.add(name.asText()));
            properties.clear();
            metadata.path("configuration")
                    .properties()
                    .forEach(property -> properties.put(
                            property.getKey(), property.getValue().asText()));
        }
    }

    private void add(String path, String date, long size, long modifiedMillis, @Nullable String statistics) {
        foreign |= !PLAIN_PATH.matcher(path).matches() || !(date.isEmpty() || date.matches("\\d{4}-\\d\\d-\\d\\d"));
        if (!foreign) {
            LocalDate day = date.isEmpty() ? null : LocalDate.parse(date);
            files.put(path, new DataFile(path, day, size, modifiedMillis, statistics));
        }
    }

    private Optional<TableState> state(String name, long version) throws IOException {
        if (foreign || schema == null) {
            return Optional.empty();
        }
        return DeltaSchemas.toOwnTable(name, Json.MAPPER.readTree(schema), partitionColumns, properties)
                .map(table -> new TableState(
                        version,
                        table,
                        List.copyOf(files.values()),
                        positions,
                        Duration.ZERO,
                        Duration.ZERO,
                        Optional.of("was opened only for reading")));
    }

    private static List<String> texts(@Nullable Object list) {
        return list instanceof List<?> items
                ? items.stream().map(item -> item == null ? "" : (String) item).toList()
                : List.of();
    }
}
