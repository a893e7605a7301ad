package dev.tickweave.history.edits;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.kafka.KafkaSettings;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Reads partitions up to their present ends. */
final class TopicRange {
    private static final Duration POLL = Duration.ofMillis(50);
    private static final int MOST_EMPTY_POLLS = 1_200;

    private TopicRange() {}

    /** Gives the committed records from these offsets on, and says whether Kafka still had all of those offsets. */
    static boolean read(
            KafkaSettings kafka, Map<TopicPartition, Long> from, Consumer<ConsumerRecord<byte[], byte[]>> each) {
        try (KafkaConsumer<byte[], byte[]> reader = kafka.newReader()) {
            Map<TopicPartition, Long> starts = reader.beginningOffsets(from.keySet());
            Map<TopicPartition, Long> ends = reader.endOffsets(from.keySet());
            reader.assign(from.keySet());
            boolean whole = true;
            for (Map.Entry<TopicPartition, Long> wanted : from.entrySet()) {
                long start = requireNonNull(starts.get(wanted.getKey()));
                long end = requireNonNull(ends.get(wanted.getKey()));
                long offset = Math.min(Math.max(wanted.getValue(), start), end);
                whole &= offset == wanted.getValue();
                reader.seek(wanted.getKey(), offset);
            }
            int emptyPolls = 0;
            while (ends.entrySet().stream().anyMatch(end -> reader.position(end.getKey()) < end.getValue())) {
                ConsumerRecords<byte[], byte[]> records = reader.poll(POLL);
                emptyPolls = records.isEmpty() ? emptyPolls + 1 : 0;
                if (emptyPolls > MOST_EMPTY_POLLS) {
                    throw new BrokerException(
                            "Kafka stopped answering while " + from.keySet() + " was being read", null);
                }
                records.forEach(each);
            }
            return whole;
        }
    }
}
