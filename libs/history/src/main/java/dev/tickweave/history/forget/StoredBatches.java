package dev.tickweave.history.forget;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.table.Table;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.StoredTable;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartition;

/** The records of table topics that the stores have read. A store that is emptied would fill again from them. */
public final class StoredBatches {
    private StoredBatches() {}

    /** Deletes those that may hold the selection, so that it cannot come back. Every store must have read them. */
    public static void delete(KafkaSettings kafka, LakeReader lake, Selection selection) {
        try (Admin admin = kafka.newAdmin()) {
            Map<String, TopicDescription> topics = BrokerException.await(
                    "describing topics",
                    admin.describeTopics(
                                    selection.tables().stream().map(Topics::of).toList())
                            .allTopicNames());
            Map<TopicPartition, RecordsToDelete> read = new HashMap<>();
            for (Table table : selection.tables()) {
                String topicId = String.valueOf(
                        requireNonNull(topics.get(Topics.of(table))).topicId());
                lake.table(table.name())
                        .map(StoredTable::positions)
                        .orElse(Map.of())
                        .forEach((shard, next) -> {
                            if (!shard.isWitness() && shard.topicId().equals(topicId)) {
                                read.put(
                                        new TopicPartition(Topics.of(table), shard.partition()),
                                        RecordsToDelete.beforeOffset(next));
                            }
                        });
            }
            BrokerException.await(
                    "deleting rows that are stored", admin.deleteRecords(read).all());
        }
    }
}
