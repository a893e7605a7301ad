package dev.tickweave.core.kafka;

import dev.tickweave.core.json.Fields;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.signal.SignalJson;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Waits until the enricher has turned everything now in Kafka into committed rows.
 *
 * <p>It waits for the input offsets to be committed, then sends a flush signal. That signal follows the last input
 * through the enricher's internal topics, and each task that holds state acknowledges it.
 */
public final class EnricherDrain {
    private static final Duration POLL = Duration.ofMillis(50);

    private final KafkaSettings kafka;

    public EnricherDrain(KafkaSettings kafka) {
        this.kafka = kafka;
    }

    /** One of the {@code parts} acknowledgements that a flush signal gets; {@code part} is unique among them. */
    public static byte[] acknowledgement(String token, String part, int parts) {
        return Json.toBytes(Json.object().put("token", token).put("part", part).put("parts", parts));
    }

    /**
     * Returns once all is committed.
     *
     * @param inputs the input topics to wait for; articles and macro values are always waited for
     * @param closeWindows whether to close the windows still open, as at the end of a replay
     * @param waiting told often how many input records are left; it throws to give up
     */
    public void await(Collection<String> inputs, boolean closeWindows, LongConsumer waiting) {
        try (Admin admin = kafka.newAdmin();
                KafkaConsumer<byte[], byte[]> reader = kafka.newReader();
                KafkaProducer<byte[], byte[]> producer = kafka.newProducer()) {
            List<TopicPartition> flushes = partitions(reader, List.of(Topics.FLUSHES));
            reader.assign(flushes);
            reader.endOffsets(flushes).forEach(reader::seek);

            List<TopicPartition> partitions = partitions(reader, inputs);
            Map<TopicPartition, Long> starts = reader.beginningOffsets(partitions);
            Map<TopicPartition, Long> ends = reader.endOffsets(partitions);
            for (long left; (left = lag(committed(admin), starts, ends)) > 0; ) {
                waiting.accept(left);
                reader.poll(POLL);
            }

            String token = UUID.randomUUID().toString();
            byte[] flush = SignalJson.toBytes(new Signal.Flush(token, closeWindows));
            BrokerException.await("sending a flush", producer.send(new ProducerRecord<>(Topics.SIGNALS, flush)));
            awaitAcknowledgements(reader, token, () -> waiting.accept(0));
        }
    }

    private static void awaitAcknowledgements(KafkaConsumer<byte[], byte[]> reader, String token, Runnable waiting) {
        Set<String> heard = new HashSet<>();
        for (long expected = 1; heard.size() < expected; ) {
            waiting.run();
            for (ConsumerRecord<byte[], byte[]> record : reader.poll(POLL)) {
                Fields acknowledgement = Fields.of(record.value());
                if (acknowledgement.text("token").equals(token)) {
                    heard.add(acknowledgement.text("part"));
                    expected = acknowledgement.whole("parts");
                }
            }
        }
    }

    /** The offsets up to which the enricher has committed its input. */
    public static Map<TopicPartition, Long> committed(Admin admin) {
        var offsets = BrokerException.await(
                "reading the enricher's offsets",
                admin.listConsumerGroupOffsets(Topics.ENRICHER_GROUP).partitionsToOffsetAndMetadata());
        return offsets.entrySet().stream()
                .filter(entry -> entry.getValue() != null)
                .collect(Collectors.toMap(
                        Map.Entry::getKey, entry -> entry.getValue().offset()));
    }

    /** How many records of the partitions in {@code starts} are not yet committed. */
    public static long lag(
            Map<TopicPartition, Long> committed, Map<TopicPartition, Long> starts, Map<TopicPartition, Long> ends) {
        long lag = 0;
        for (Map.Entry<TopicPartition, Long> start : starts.entrySet()) {
            long position = Math.max(start.getValue(), committed.getOrDefault(start.getKey(), 0L));
            lag += Math.max(0, ends.getOrDefault(start.getKey(), 0L) - position);
        }
        return lag;
    }

    /** Every partition of these topics. */
    public static List<TopicPartition> partitions(KafkaConsumer<?, ?> reader, Collection<String> topics) {
        return topics.stream()
                .flatMap(topic -> reader.partitionsFor(topic).stream())
                .map(partition -> new TopicPartition(partition.topic(), partition.partition()))
                .toList();
    }
}
