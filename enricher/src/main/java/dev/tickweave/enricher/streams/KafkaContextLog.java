package dev.tickweave.enricher.streams;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.kafka.EnricherDrain;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.table.DeadLetter;
import dev.tickweave.rules.context.ContextLog;
import dev.tickweave.rules.task.Input;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/** The context topics, through one consumer that all tasks of a process take turns with. */
public final class KafkaContextLog implements ContextLog, AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(50);
    private static final int MOST_EMPTY_POLLS = 1_200;

    private final KafkaConsumer<byte[], byte[]> consumer;

    public KafkaContextLog(KafkaSettings kafka) {
        consumer = kafka.newReader();
    }

    @Override
    public synchronized void readToEnd(
            Map<TopicPartition, Long> positions, Consumer<Input> reader, Consumer<DeadLetter> expired) {
        List<TopicPartition> partitions = EnricherDrain.partitions(consumer, List.of(Topics.NEWS, Topics.FRED));
        if (!consumer.assignment().containsAll(partitions)) {
            // Staying assigned keeps the topics' metadata cached, so that asking for the ends is a single request.
            consumer.assign(partitions);
            consumer.pause(partitions);
        }
        Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
        for (TopicPartition partition : partitions) {
            long end = requireNonNull(ends.get(partition));
            Long position = positions.get(partition);
            if (position == null || position != end) {
                read(partition, firstUnread(partition, position, end, expired), end, reader);
                positions.put(partition, end);
            }
        }
    }

    private long firstUnread(
            TopicPartition partition, @Nullable Long position, long end, Consumer<DeadLetter> expired) {
        long start =
                requireNonNull(consumer.beginningOffsets(List.of(partition)).get(partition));
        // A position past the end means that the topic was made anew. Reading again is safe: repeats are dropped.
        if (position == null || position > end) {
            return start;
        }
        if (position < start) {
            String reason = "Kafka deleted offsets " + position + " to " + (start - 1) + " before they were read";
            expired.accept(new DeadLetter(
                    partition.topic(), partition.partition(), position, 0, "", Refusal.EXPIRED, reason, null));
        }
        return Math.max(position, start);
    }

    private void read(TopicPartition partition, long from, long end, Consumer<Input> reader) {
        consumer.seek(partition, from);
        consumer.resume(List.of(partition));
        try {
            for (int emptyPolls = 0; consumer.position(partition) < end; emptyPolls++) {
                if (emptyPolls > MOST_EMPTY_POLLS) {
                    throw new TimeoutException("Kafka stopped answering while " + partition + " was being read");
                }
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
                    emptyPolls = 0;
                    if (record.offset() < end) {
                        reader.accept(new Input(
                                record.topic(),
                                record.partition(),
                                record.offset(),
                                record.timestamp(),
                                null,
                                record.value()));
                    }
                }
            }
        } finally {
            consumer.pause(List.of(partition));
        }
    }

    @Override
    public synchronized void close() {
        consumer.close();
    }
}
