package dev.tickweave.cli.replay;

import dev.tickweave.core.kafka.EnricherDrain;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Counts the rows that the enricher writes between {@link #mark} and {@link #collect}, by reading the table topics. */
public final class NewRows {
    /** For each table that is counted by kind, the column that tells the kinds apart. */
    private static final Map<String, String> KIND_COLUMNS = Map.of(
            Tables.CANDLES.name(), "status",
            Tables.GAPS.name(), "status",
            Tables.ALERTS.name(), "alert_type",
            Tables.DEAD_LETTERS.name(), "code");

    private static final Set<String> NOT_COUNTED = Set.of(Topics.of(Tables.RAW_TRADES), Topics.of(Tables.SOURCES));
    private static final Duration POLL = Duration.ofMillis(50);

    private final KafkaSettings kafka;
    private final Map<TopicPartition, Long> marks = new HashMap<>();
    private final Map<String, Long> totals = new TreeMap<>();
    private final Map<String, KindsByKey> kindsByKey = new HashMap<>();

    public NewRows(KafkaSettings kafka) {
        this.kafka = kafka;
    }

    public void mark() {
        try (KafkaConsumer<byte[], byte[]> reader = kafka.newReader()) {
            marks.putAll(reader.endOffsets(partitions(reader)));
        }
    }

    public void collect() {
        try (KafkaConsumer<byte[], byte[]> reader = kafka.newReader()) {
            Map<TopicPartition, Long> ends = reader.endOffsets(partitions(reader));
            reader.assign(ends.keySet());
            ends.keySet().forEach(partition -> reader.seek(partition, marks.getOrDefault(partition, 0L)));
            while (ends.entrySet().stream().anyMatch(end -> reader.position(end.getKey()) < end.getValue())) {
                reader.poll(POLL).forEach(record -> count(RowBatch.decode(record.value())));
            }
        }
    }

    /** Rows by table. A row that was revised counts once. */
    Map<String, Long> totals() {
        return totals;
    }

    /** How a table's rows divide by their last status or kind; empty for a table that has none. */
    Map<String, Long> kinds(String table) {
        Map<String, Long> kinds =
                kindsByKey.getOrDefault(table, new KindsByKey()).counts();
        kinds.remove("");
        return kinds;
    }

    void count(RowBatch batch) {
        Table table = batch.table();
        if (batch.forming()) {
            return;
        }
        String kindColumn = KIND_COLUMNS.get(table.name());
        if (kindColumn == null && !table.is(Table.Trait.REVISED)) {
            totals.merge(table.name(), (long) batch.size(), Long::sum);
            return;
        }
        KindsByKey kinds = kindsByKey.computeIfAbsent(table.name(), name -> new KindsByKey());
        for (int row = 0; row < batch.size(); row++) {
            List<@Nullable Object> key = new ArrayList<>();
            for (String column : table.key()) {
                key.add(batch.get(row, column));
            }
            kinds.put(key, kindColumn == null ? "" : String.valueOf(batch.get(row, kindColumn)));
        }
        totals.put(table.name(), kinds.size());
    }

    private static List<TopicPartition> partitions(KafkaConsumer<byte[], byte[]> reader) {
        return EnricherDrain.partitions(
                reader,
                reader.listTopics().keySet().stream()
                        .filter(topic -> topic.startsWith(Topics.TABLE_PREFIX) && !NOT_COUNTED.contains(topic))
                        .toList());
    }
}
