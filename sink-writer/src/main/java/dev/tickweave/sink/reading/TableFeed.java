package dev.tickweave.sink.reading;

import dev.tickweave.core.store.Advance;
import dev.tickweave.core.store.Delivery;
import dev.tickweave.core.store.Shard;
import dev.tickweave.core.store.Store;
import dev.tickweave.core.store.TableRefusedException;
import dev.tickweave.core.table.RowBatch;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Feeds one table of one store from the partitions that this writer holds. Owned by a store worker's thread. */
final class TableFeed {
    /** While records keep coming, they may share a commit for this much longer than the store's interval. */
    private static final Duration GATHERING = Duration.ofMillis(50);
    /** A first byte up to this is a batch from a later release, and not some stray record. */
    private static final int HIGHEST_FORMAT_VERSION = 8;

    private final String table;
    private final Output output;
    private final Store store;
    private final StoreChannel channel;
    private final CommitMetrics metrics;

    private final Set<TopicPartition> held = new HashSet<>();
    private final Map<TopicPartition, PartitionCursor> cursors = new HashMap<>();
    private final Map<TopicPartition, OffsetAndMetadata> lastBookmarks = new HashMap<>();
    private CommitMetrics.@Nullable Tally uncommitted;

    TableFeed(String table, Output output, StoreChannel channel, CommitMetrics metrics) {
        this.table = table;
        this.output = output;
        this.store = output.store();
        this.channel = channel;
        this.metrics = metrics;
    }

    String table() {
        return table;
    }

    Set<TopicPartition> held() {
        return held;
    }

    void assign(TopicPartition partition) {
        held.add(partition);
    }

    void revoke(TopicPartition partition) {
        rewind();
        held.remove(partition);
        lastBookmarks.remove(partition);
    }

    boolean isPositioned() {
        return cursors.size() == held.size();
    }

    /** Starts each partition that is not being read at the store's own position. */
    void position(OffsetSnapshot snapshot, Map<TopicPartition, OffsetAndMetadata> groupOffsets) {
        for (TopicPartition partition : held) {
            OffsetSnapshot.Extent extent = snapshot.extents().get(partition);
            if (cursors.containsKey(partition)) {
                continue;
            }
            if (extent == null) {
                throw new TableRefusedException("Kafka has no topic " + partition.topic() + " any more");
            }
            Shard shard = new Shard(table, extent.topicId(), partition.partition());
            OptionalLong stored = store.position(shard);
            long wanted = Math.max(
                    PartitionCursor.resumeAt(shard, stored, groupOffsets.get(partition)),
                    PartitionCursor.resumeAt(shard, stored, lastBookmarks.get(partition)));
            long from = wanted;
            if (wanted < extent.start()) {
                from = extent.start();
                if (output.essential() || stored.isPresent()) {
                    metrics.expired(partition, wanted, from);
                }
            } else if (wanted > extent.end()) {
                // Another writer may have committed since the snapshot, so only a later one can tell.
                from = metrics.checkNotPastEnd(partition, wanted);
            }
            cursors.put(partition, new PartitionCursor(shard, stored, from, channel.seek(partition, from)));
        }
    }

    /** Hands a record's rows to the store, unless it is left over from an earlier pass. */
    void accept(TopicPartition partition, ConsumerRecord<byte[], byte[]> record) {
        PartitionCursor cursor = cursors.get(partition);
        if (cursor == null || cursor.pass() != StoreChannel.passOf(record)) {
            return;
        }
        RowBatch batch = decode(record);
        if (batch == null || batch.size() == 0 || !store.takes(batch)) {
            cursor.skipTo(record.offset() + 1);
            return;
        }
        if (uncommitted == null) {
            uncommitted = new CommitMetrics.Tally(record, batch);
        }
        uncommitted.add(batch);
        store.add(new Delivery(
                batch, cursor.shard(), record.offset(), (row, reason) -> metrics.refused(record, batch, row, reason)));
        cursor.delivered(record.offset());
    }

    void reached(StoreChannel.Reached reached) {
        PartitionCursor cursor = cursors.get(reached.partition());
        if (cursor != null) {
            cursor.reached(reached);
        }
    }

    boolean hasUncommitted() {
        return uncommitted != null;
    }

    boolean isDue(boolean hurry) {
        if (uncommitted == null) {
            return false;
        }
        Duration interval = hurry && !channel.hasMore() ? Duration.ZERO : store.commitInterval();
        return uncommitted.age().compareTo(channel.hasMore() ? interval.plus(GATHERING) : interval) >= 0;
    }

    /** Commits what has been delivered, and says whether there was any and the store took it. */
    boolean commit() {
        CommitMetrics.Tally tally = uncommitted;
        if (tally == null) {
            return false;
        }
        List<Advance> advances = cursors.values().stream()
                .flatMap(cursor -> cursor.advance().stream())
                .toList();
        long started = System.nanoTime();
        if (!store.commit(table, advances)) {
            metrics.fenced(table);
            rewind();
            return false;
        }
        metrics.committed(table, tally, Duration.ofNanos(System.nanoTime() - started));
        cursors.values().forEach(PartitionCursor::committed);
        uncommitted = null;
        return true;
    }

    /** Drops all that is uncommitted, so that it is read again from wherever the store then stands. */
    void rewind() {
        store.discard(table);
        uncommitted = null;
        lastBookmarks.putAll(bookmarks());
        cursors.keySet().forEach(channel::park);
        cursors.clear();
    }

    boolean isStranded(OffsetSnapshot snapshot) {
        return cursors.entrySet().stream().anyMatch(cursor -> {
            OffsetSnapshot.Extent extent = snapshot.extents().get(cursor.getKey());
            return extent != null && cursor.getValue().isStranded(extent, snapshot.askedNanos());
        });
    }

    boolean isCaughtUp(OffsetSnapshot snapshot) {
        return isPositioned()
                && uncommitted == null
                && bookmarks().entrySet().stream().allMatch(bookmark -> {
                    OffsetSnapshot.Extent extent = snapshot.extents().get(bookmark.getKey());
                    return extent != null && bookmark.getValue().offset() >= extent.end();
                });
    }

    Map<TopicPartition, OffsetAndMetadata> bookmarks() {
        Map<TopicPartition, OffsetAndMetadata> bookmarks = new HashMap<>();
        cursors.forEach((partition, cursor) -> bookmarks.put(partition, cursor.bookmark()));
        return bookmarks;
    }

    void upkeep() {
        if (uncommitted == null && cursors.keySet().stream().anyMatch(partition -> partition.partition() == 0)) {
            store.upkeep(table);
        }
    }

    /** Null for a record that is no batch of this table; it has become a dead letter. */
    private @Nullable RowBatch decode(ConsumerRecord<byte[], byte[]> record) {
        byte[] value = Objects.requireNonNullElse(record.value(), new byte[0]);
        RowBatch batch;
        try {
            batch = RowBatch.decode(value);
        } catch (RuntimeException e) {
            if (e instanceof IllegalStateException && value[0] > 0 && value[0] <= HIGHEST_FORMAT_VERSION) {
                throw new TableRefusedException("Table " + table + ": " + e.getMessage());
            }
            metrics.unreadable(record, "the record is not a batch of rows; only Tickweave may write to this topic");
            return null;
        }
        if (!batch.table().name().equals(table)) {
            metrics.unreadable(
                    record, "the record holds rows of " + batch.table().name() + ", not of " + table);
            return null;
        }
        return batch;
    }
}
