package dev.tickweave.sink.reading;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.store.Advance;
import dev.tickweave.core.store.Shard;
import java.util.OptionalLong;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class PartitionCursorTest {
    private static final Shard SHARD = new Shard("candles", "id", 0);
    private static final TopicPartition PARTITION = new TopicPartition("tickweave.table.candles", 0);

    private final PartitionCursor cursor = new PartitionCursor(SHARD, OptionalLong.of(10), OptionalLong.of(500), 10, 1);

    @Test
    void bookmarkNeverPassesUncommittedRows() {
        cursor.saw(10, 700);
        cursor.delivered(10);
        cursor.reached(new StoreChannel.Reached(PARTITION, 1, 11, 12));

        assertThat(cursor.bookmark().offset()).isEqualTo(10);
        assertThat(cursor.advances())
                .containsExactly(
                        new Advance(SHARD, OptionalLong.of(10), 12),
                        new Advance(SHARD.witness(), OptionalLong.of(500), 700));
        cursor.committed();
        assertThat(cursor.bookmark().offset()).isEqualTo(12);
        assertThat(cursor.advances()).isEmpty();
    }

    @Test
    void markersAreSkippedOnlyInTheSamePassAndBehindEveryQueuedRecord() {
        cursor.reached(new StoreChannel.Reached(PARTITION, 1, 15, 16));
        cursor.reached(new StoreChannel.Reached(PARTITION, 2, 10, 17));
        assertThat(cursor.bookmark().offset()).isEqualTo(10);

        cursor.reached(new StoreChannel.Reached(PARTITION, 1, 10, 11));
        assertThat(cursor.bookmark().offset()).isEqualTo(11);
    }

    @Test
    void bookmarkCountsOnlyForTheStoreAndTopicThatItWasMadeOn() {
        cursor.skipTo(20);

        assertThat(PartitionCursor.vouchedUntil(SHARD, OptionalLong.of(10), cursor.bookmark()))
                .isEqualTo(20);
        assertThat(PartitionCursor.vouchedUntil(SHARD, OptionalLong.of(4), cursor.bookmark()))
                .isZero();
        assertThat(PartitionCursor.vouchedUntil(SHARD, OptionalLong.empty(), cursor.bookmark()))
                .isZero();
        assertThat(PartitionCursor.vouchedUntil(
                        new Shard("candles", "made-anew", 0), OptionalLong.of(10), cursor.bookmark()))
                .isZero();
    }
}
