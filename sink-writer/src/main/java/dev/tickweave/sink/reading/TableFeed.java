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

/** Feeds one table of one store from the partitions that this writer holds. Owned by a pump's thread. */
final class TableFeed {
    /** While records keep coming, they may share a commit for this much longer than the store's interval. */
    private static final Duration GATHERING = Duration.ofMillis(50);
    /** A first byte up to this is a batch from a later release, and not some stray record. */
    private static final int HIGHEST_FORMAT_VERSION = 8;

    private final String table;
    private final Output output;
    private final Store store;
    private final Channel channel;
    private final Ledger ledger;

    private final Set<TopicPartition> held = new HashSet<>();
    private final Map<TopicPartition, Lane> lanes = new HashMap<>();
    private final Map<TopicPartition, OffsetAndMetadata> lastBookmarks = new HashMap<>();
    private Ledger.@Nullable Tally uncommitted;

    TableFeed(String table, Output output, Channel channel, Ledger ledger) {
        this.table = table;
        this.output = output;
        this.store = output.store();
        this.channel = channel;
        this.ledger = ledger;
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
        return lanes.size() == held.size();
    }

    /** Starts each partition that is not being read at the store's own position. */
    void position(Survey survey, Map<TopicPartition, OffsetAndMetadata> groupOffsets) {
        for (TopicPartition partition : held) {
            Survey.Extent extent = survey.extents().get(partition);
            if (lanes.containsKey(partition)) {
                continue;
            }
            if (extent == null) {
                throw new TableRefusedException("Kafka has no topic " + partition.topic() + " any more");
            }
            Shard shard = new Shard(table, extent.topicId(), partition.partition());
            OptionalLong stored = store.position(shard);
            long wanted = Math.max(
                    Lane.resumeAt(shard, stored, groupOffsets.get(partition)),
                    Lane.resumeAt(shard, stored, lastBookmarks.get(partition)));
            long from = wanted;
            if (wanted < extent.start()) {
                from = extent.start();
                if (output.essential() || stored.isPresent()) {
                    ledger.expired(partition, wanted, from);
                }
            } else if (wanted > extent.end()) {
                // Another writer may have committed since the survey, so only a later one can tell.
                from = ledger.checkNotPastEnd(partition, wanted);
            }
            lanes.put(partition, new Lane(shard, stored, from, channel.seek(partition, from)));
        }
    }

    /** Hands a record's rows to the store, unless it is left over from an earlier pass. */
    void accept(TopicPartition partition, ConsumerRecord<byte[], byte[]> record) {
        Lane lane = lanes.get(partition);
        if (lane == null || lane.pass() != Channel.passOf(record)) {
            return;
        }
        RowBatch batch = decode(record);
        if (batch == null || batch.size() == 0 || !store.takes(batch)) {
            lane.skipTo(record.offset() + 1);
            return;
        }
        if (uncommitted == null) {
            uncommitted = new Ledger.Tally(record, batch);
        }
        uncommitted.add(batch);
        store.add(new Delivery(
                batch, lane.shard(), record.offset(), (row, reason) -> ledger.refused(record, batch, row, reason)));
        lane.delivered(record.offset());
    }

    void reached(Channel.Reached reached) {
        Lane lane = lanes.get(reached.partition());
        if (lane != null) {
            lane.reached(reached);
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
        Ledger.Tally tally = uncommitted;
        if (tally == null) {
            return false;
        }
        List<Advance> advances =
                lanes.values().stream().flatMap(lane -> lane.advance().stream()).toList();
        long started = System.nanoTime();
        if (!store.commit(table, advances)) {
            ledger.fenced(table);
            rewind();
            return false;
        }
        ledger.committed(table, tally, Duration.ofNanos(System.nanoTime() - started));
        lanes.values().forEach(Lane::committed);
        uncommitted = null;
        return true;
    }

    /** Drops all that is uncommitted, so that it is read again from wherever the store then stands. */
    void rewind() {
        store.discard(table);
        uncommitted = null;
        lastBookmarks.putAll(bookmarks());
        lanes.keySet().forEach(channel::park);
        lanes.clear();
    }

    boolean isStranded(Survey survey) {
        return lanes.entrySet().stream().anyMatch(lane -> {
            Survey.Extent extent = survey.extents().get(lane.getKey());
            return extent != null && lane.getValue().isStranded(extent, survey.askedNanos());
        });
    }

    boolean isCaughtUp(Survey survey) {
        return isPositioned()
                && uncommitted == null
                && bookmarks().entrySet().stream().allMatch(bookmark -> {
                    Survey.Extent extent = survey.extents().get(bookmark.getKey());
                    return extent != null && bookmark.getValue().offset() >= extent.end();
                });
    }

    Map<TopicPartition, OffsetAndMetadata> bookmarks() {
        Map<TopicPartition, OffsetAndMetadata> bookmarks = new HashMap<>();
        lanes.forEach((partition, lane) -> bookmarks.put(partition, lane.bookmark()));
        return bookmarks;
    }

    void upkeep() {
        if (uncommitted == null && lanes.keySet().stream().anyMatch(partition -> partition.partition() == 0)) {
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
            ledger.unreadable(record, "the record is not a batch of rows; only Tickweave may write to this topic");
            return null;
        }
        if (!batch.table().name().equals(table)) {
            ledger.unreadable(
                    record, "the record holds rows of " + batch.table().name() + ", not of " + table);
            return null;
        }
        return batch;
    }
}
