package dev.tickweave.sink.reading;

import dev.tickweave.core.kafka.Topics;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * What one store still lacks of a snapshot.
 *
 * @param records the offsets left, without the status reports of sources
 * @param stored whether nothing at all is left, by the store's own word wherever this writer holds the partition
 * @param moving whether some of what is left has no failure in its way
 * @param obstacle the failure that stands in the way, if any
 */
public record StoreLag(long records, boolean stored, boolean moving, Optional<String> obstacle) {
    static StoreLag of(
            Output output,
            OffsetSnapshot snapshot,
            StoreStatus status,
            Map<TopicPartition, OffsetAndMetadata> groupOffsets) {
        long records = 0;
        boolean stored = status.joined();
        boolean moving = !status.joined();
        String obstacle = null;
        for (Map.Entry<TopicPartition, OffsetSnapshot.Extent> entry :
                snapshot.extents().entrySet()) {
            TopicPartition partition = entry.getKey();
            OffsetSnapshot.Extent extent = entry.getValue();
            if (!output.reads(partition) || extent.end() == 0) {
                continue;
            }
            OffsetAndMetadata group = groupOffsets.get(partition);
            OffsetAndMetadata own = status.bookmarks().get(partition);
            long done = PartitionCursor.offsetIn(extent, own == null ? group : own);
            if (OffsetSnapshot.isTraffic(partition)) {
                records += Math.max(0, extent.end() - Math.max(done, extent.start()));
            }
            // The group's offset may tell of a store that has since been replaced.
            boolean unconfirmed = status.held().contains(partition) && own == null;
            if (done < extent.end() || unconfirmed) {
                stored = false;
                String refusal = status.refusedTables().get(partition.topic().substring(Topics.TABLE_PREFIX.length()));
                moving |= status.outage().isEmpty() && refusal == null;
                obstacle = status.outage().orElse(refusal == null ? obstacle : refusal);
            }
        }
        return new StoreLag(records, stored, moving, Optional.ofNullable(obstacle));
    }
}
