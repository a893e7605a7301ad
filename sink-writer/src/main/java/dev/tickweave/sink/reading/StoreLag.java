package dev.tickweave.sink.reading;

import dev.tickweave.core.kafka.Topics;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * What one store still lacks of a survey.
 *
 * @param records the offsets left, without the status reports of sources
 * @param stored whether nothing at all is left, by the store's own word wherever this writer holds the partition
 * @param moving whether some of what is left has no failure in its way
 * @param obstacle the failure that stands in the way, if any
 */
public record Backlog(long records, boolean stored, boolean moving, Optional<String> obstacle) {
    static Backlog of(
            Output output, Survey survey, Standing standing, Map<TopicPartition, OffsetAndMetadata> groupOffsets) {
        long records = 0;
        boolean stored = standing.joined();
        boolean moving = !standing.joined();
        String obstacle = null;
        for (Map.Entry<TopicPartition, Survey.Extent> entry : survey.extents().entrySet()) {
            TopicPartition partition = entry.getKey();
            Survey.Extent extent = entry.getValue();
            if (!output.reads(partition) || extent.end() == 0) {
                continue;
            }
            OffsetAndMetadata group = groupOffsets.get(partition);
            OffsetAndMetadata own = standing.bookmarks().get(partition);
            long done = Lane.offsetIn(extent, own == null ? group : own);
            if (Survey.isTraffic(partition)) {
                records += Math.max(0, extent.end() - Math.max(done, extent.start()));
            }
            // The group's offset may tell of a store that has since been replaced.
            boolean unconfirmed = standing.held().contains(partition) && own == null;
            if (done < extent.end() || unconfirmed) {
                stored = false;
                String refusal =
                        standing.refusedTables().get(partition.topic().substring(Topics.TABLE_PREFIX.length()));
                moving |= standing.outage().isEmpty() && refusal == null;
                obstacle = standing.outage().orElse(refusal == null ? obstacle : refusal);
            }
        }
        return new Backlog(records, stored, moving, Optional.ofNullable(obstacle));
    }
}
