package dev.tickweave.sink.reading;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.store.Advance;
import dev.tickweave.core.store.Shard;
import java.util.OptionalLong;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class LaneTest {
    private static final Shard SHARD = new Shard("candles", "id", 0);
    private static final TopicPartition PARTITION = new TopicPartition("tickweave.table.candles", 0);

    private final Lane lane = new Lane(SHARD, OptionalLong.of(10), 10, 1);

    @Test
    void bookmarkNeverPassesUncommittedRows() {
        lane.delivered(10);
        lane.reached(new Channel.Reached(PARTITION, 1, 11, 12));

        assertThat(lane.bookmark().offset()).isEqualTo(10);
        assertThat(lane.advance()).contains(new Advance(SHARD, OptionalLong.of(10), 12));
        lane.committed();
        assertThat(lane.bookmark().offset()).isEqualTo(12);
        assertThat(lane.advance()).isEmpty();
    }

    @Test
    void markersAreSkippedOnlyInTheSamePassAndBehindEveryQueuedRecord() {
        lane.reached(new Channel.Reached(PARTITION, 1, 15, 16));
        lane.reached(new Channel.Reached(PARTITION, 2, 10, 17));
        assertThat(lane.bookmark().offset()).isEqualTo(10);

        lane.reached(new Channel.Reached(PARTITION, 1, 10, 11));
        assertThat(lane.bookmark().offset()).isEqualTo(11);
    }

    @Test
    void bookmarkCountsOnlyForTheStoreAndTopicThatItWasMadeOn() {
        lane.skipTo(20);

        assertThat(Lane.resumeAt(SHARD, OptionalLong.of(10), lane.bookmark())).isEqualTo(20);
        assertThat(Lane.resumeAt(SHARD, OptionalLong.of(4), lane.bookmark())).isEqualTo(4);
        assertThat(Lane.resumeAt(SHARD, OptionalLong.empty(), lane.bookmark())).isZero();
        assertThat(Lane.resumeAt(new Shard("candles", "made-anew", 0), OptionalLong.of(10), lane.bookmark()))
                .isEqualTo(10);
    }
}
