package dev.tickweave.sink.reading;

import dev.tickweave.core.store.Advance;
import dev.tickweave.core.store.Delivery;
import dev.tickweave.core.store.LogCheck;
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
import java.util.Optional;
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
    private final LogCheck logCheck;
    private final CommitMetrics metrics;

    private final Set<TopicPartition> held = new HashSet<>();
    private final Map<TopicPartition, PartitionCursor> cursors = new HashMap<>();
    private final Map<TopicPartition, OffsetAndMetadata> lastBookmarks = new HashMap<>();
    private CommitMetrics.@Nullable Tally uncommitted;
    private boolean witnessed;

    TableFeed(String table, Output output, StoreChannel channel, LogCheck logCheck, CommitMetrics metrics) {
        this.table = table;
        this.output = output;
        this.store = output.store();
        this.channel = channel;
        this.logCheck = logCheck;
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

    /** Starts each partition that is not being read at the store's own position, or where the log parts from it. */
    void position(OffsetSnapshot snapshot, Map<TopicPartition, OffsetAndMetadata> groupOffsets) {
        Optional<Map<Shard, Long>> positions = store.positions(table);
        witnessed = positions.isPresent();
        LogCheck.Verdict verdict = null;
        for (TopicPartition partition : held) {
            OffsetSnapshot.Extent extent = snapshot.extents().get(partition);
            if (cursors.containsKey(partition)) {
                continue;
            }
            if (extent == null) {
                throw new TableRefusedException("Kafka has no topic " + partition.topic() + " any more");
            }
            Shard shard = new Shard(table, extent.topicId(), partition.partition());
            Map<Shard, Long> known = positions.orElseGet(
                    () -> Map.of(shard, store.position(shard).orElse(0)));
            if (verdict == null || !witnessed) {
                verdict = compare(extent.topicId(), known);
            }
            OptionalLong stored = valueOf(known, shard);
            long wanted = verdict.partings().getOrDefault(shard.partition(), stored.orElse(0));
            long vouched = Math.max(
                    PartitionCursor.vouchedUntil(shard, stored, groupOffsets.get(partition)),
                    PartitionCursor.vouchedUntil(shard, stored, lastBookmarks.get(partition)));
            if (Math.max(wanted, vouched) < extent.start() && (output.essential() || stored.isPresent())) {
                metrics.expired(partition, Math.max(wanted, vouched), extent.start());
            }
            long from = Math.max(wanted, extent.start());
            cursors.put(
                    partition,
                    new PartitionCursor(
                            shard, stored, valueOf(known, shard.witness()), from, channel.seek(partition, from)));
        }
    }

    /** A side output holds no history that could double, so it reads on in any log. */
    private LogCheck.Verdict compare(String topicId, Map<Shard, Long> positions) {
        LogCheck.Verdict verdict = logCheck.compare(table, topicId, positions);
        if (verdict.problem().isPresent() && output.essential()) {
            throw new TableRefusedException("Table " + table + " is not written, or its rows would be doubled. "
                    + verdict.problem().get() + ". Run `tickweave repair`; new rows wait in Kafka until then.");
        }
        return verdict;
    }

    /** A consumer that has noticed for itself that the log was cut gives no more records, and no error. */
    void checkIfStalled(OffsetSnapshot snapshot) {
        for (TopicPartition partition : List.copyOf(cursors.keySet())) {
            PartitionCursor cursor = cursors.get(partition);
            OffsetSnapshot.Extent extent = snapshot.extents().get(partition);
            if (cursor != null && extent != null && cursor.isStalledBefore(extent.end())) {
                keepsToItsLog(partition, cursor);
            }
        }
    }

    /** If the log has lost what was read last, stores that and starts again, which then says what is wrong. */
    private boolean keepsToItsLog(TopicPartition partition, PartitionCursor cursor) {
        if (cursor.check((position, witness) -> logCheck.holds(partition, position, witness))) {
            return true;
        }
        commit();
        rewind();
        return false;
    }

    private static OptionalLong valueOf(Map<Shard, Long> positions, Shard shard) {
        Long value = positions.get(shard);
        return value == null ? OptionalLong.empty() : OptionalLong.of(value);
    }

    /** Hands a record's rows to the store, unless it is left over from an earlier pass. */
    void accept(TopicPartition partition, ConsumerRecord<byte[], byte[]> record) {
        PartitionCursor cursor = cursors.get(partition);
        if (cursor == null || cursor.pass() != StoreChannel.passOf(record)) {
            return;
        }
        if (cursor.mayFollowARestart(record.timestamp()) && !keepsToItsLog(partition, cursor)) {
            return;
        }
        RowBatch batch = decode(record);
        cursor.saw(record.offset(), record.timestamp());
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
                .flatMap(cursor -> cursor.advances().stream())
                .filter(advance -> witnessed || !advance.shard().isWitness())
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
