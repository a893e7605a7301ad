package dev.tickweave.sink.reading;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * A store worker's state, for other threads to read.
 *
 * @param joined whether its group has given it its share of the partitions
 * @param started whether it has also found its place in each, refused tables aside
 * @param held the partitions of that share
 * @param bookmarks for each partition being read, the offset before which the store lacks nothing
 * @param outage why the whole store is set aside, if it is
 * @param refusedTables why each table is set aside
 */
public record StoreStatus(
        boolean joined,
        boolean started,
        Set<TopicPartition> held,
        Map<TopicPartition, OffsetAndMetadata> bookmarks,
        Optional<String> outage,
        Map<String, String> refusedTables) {
    static final StoreStatus NOT_JOINED = new StoreStatus(false, false, Set.of(), Map.of(), Optional.empty(), Map.of());

    static StoreStatus of(boolean joined, Collection<TableFeed> feeds, RetryState retries) {
        Set<TopicPartition> held = new HashSet<>();
        Map<TopicPartition, OffsetAndMetadata> bookmarks = new HashMap<>();
        boolean started = joined;
        for (TableFeed feed : feeds) {
            held.addAll(feed.held());
            bookmarks.putAll(feed.bookmarks());
            started &= feed.isPositioned() || retries.isRefused(feed.table());
        }
        return new StoreStatus(joined, started, held, bookmarks, retries.outage(), retries.refusedTables());
    }

    public boolean isWorking() {
        return started && outage.isEmpty();
    }

    public String describe() {
        return outage.orElse(started ? "up" : joined ? "finding its position" : "joining its consumer group");
    }
}
