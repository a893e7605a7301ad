package dev.tickweave.enricher.streams;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.rules.context.ContextLog;
import dev.tickweave.rules.task.Input;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jboss.logging.Logger;

/** The context's topics, through one consumer that all tasks of a process take turns with. */
public final class KafkaContextLog implements ContextLog, AutoCloseable {
    static final int SLICE_RECORDS = 5_000;
    static final int SLICE_BYTES = 4 << 20;

    private static final Logger LOG = Logger.getLogger(KafkaContextLog.class);
    private static final Duration POLL = Duration.ofMillis(50);
    private static final Duration PATIENCE = Duration.ofSeconds(2);
    /** How long the topics' ids are trusted while no end moves, and how long a silent broker is left alone. */
    private static final Duration PAUSE = Duration.ofSeconds(1);

    private final KafkaSettings kafka;
    private final Admin admin;
    private KafkaConsumer<byte[], byte[]> consumer;
    private Map<TopicPartition, String> topicIds = Map.of();
    private Map<TopicPartition, Long> lastEnds = Map.of();
    private BooleanSupplier idsAreOld = () -> true;
    private BooleanSupplier mayAsk = () -> true;

    public KafkaContextLog(KafkaSettings kafka) {
        this.kafka = kafka;
        admin = kafka.newAdmin();
        consumer = kafka.newReader();
    }

    @Override
    public synchronized Optional<Map<TopicPartition, Position>> ends() {
        if (!mayAsk.getAsBoolean()) {
            return Optional.empty();
        }
        try {
            if (idsAreOld.getAsBoolean()) {
                describe();
            }
            Map<TopicPartition, Long> ends = consumer.endOffsets(topicIds.keySet(), PATIENCE);
            // An end that has moved may be that of a topic made anew.
            if (!ends.equals(lastEnds) && describe()) {
                ends = consumer.endOffsets(topicIds.keySet(), PATIENCE);
            }
            lastEnds = ends;
            Map<TopicPartition, Position> positions = new HashMap<>();
            ends.forEach((partition, end) ->
                    positions.put(partition, new Position(requireNonNull(topicIds.get(partition)), end)));
            return Optional.of(positions);
        } catch (RetriableException e) {
            leaveAlone(e);
            return Optional.empty();
        }
    }

    @Override
    public synchronized Slice read(TopicPartition partition, long from, long end) {
        if (!mayAsk.getAsBoolean() || !topicIds.containsKey(partition)) {
            return new Slice(from, List.of(), from);
        }
        try {
            long start = requireNonNull(
                    consumer.beginningOffsets(List.of(partition), PATIENCE).get(partition));
            consumer.resume(List.of(partition));
            return poll(partition, Math.max(from, start), end);
        } catch (RetriableException e) {
            leaveAlone(e);
            return new Slice(from, List.of(), from);
        } finally {
            consumer.pause(List.of(partition));
        }
    }

    @Override
    public synchronized void close() {
        admin.close(Duration.ZERO);
        consumer.close();
    }

    private Slice poll(TopicPartition partition, long from, long end) {
        List<Input> records = new ArrayList<>();
        long bytes = 0;
        long next = from;
        consumer.seek(partition, from);
        for (BooleanSupplier late = after(PATIENCE); next < end && !late.getAsBoolean(); ) {
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
                if (record.offset() >= end || records.size() >= SLICE_RECORDS || bytes >= SLICE_BYTES) {
                    return new Slice(from, records, Math.min(end, record.offset()));
                }
                records.add(new Input(
                        record.topic(), record.partition(), record.offset(), record.timestamp(), null, record.value()));
                bytes += record.serializedValueSize();
            }
            next = Math.max(next, Math.min(end, consumer.position(partition, PATIENCE)));
        }
        return new Slice(from, records, next);
    }

    /** Says whether a topic or a partition has come or gone. An input topic that is missing has no partitions. */
    private boolean describe() {
        Map<TopicPartition, String> found = new HashMap<>();
        DescribeTopicsOptions options = new DescribeTopicsOptions().timeoutMs((int) PATIENCE.toMillis());
        admin.describeTopics(List.of(Topics.NEWS, Topics.FRED, Topics.CONTEXT), options)
                .topicNameValues()
                .forEach((name, described) -> {
                    try {
                        TopicDescription topic = BrokerException.await("describing " + name, described);
                        String id = String.valueOf(topic.topicId());
                        topic.partitions().forEach(each -> found.put(new TopicPartition(name, each.partition()), id));
                    } catch (BrokerException e) {
                        boolean missing = e.getCause() instanceof UnknownTopicOrPartitionException;
                        if (!missing && e.getCause() instanceof RetriableException retriable) {
                            throw retriable;
                        }
                        if (!missing || name.equals(Topics.CONTEXT)) {
                            throw e;
                        }
                    }
                });
        idsAreOld = after(PAUSE);
        if (found.equals(topicIds)) {
            return false;
        }
        if (!topicIds.isEmpty()) {
            // It remembers the ids and the leader epochs of the topics that it has met.
            consumer.close();
            consumer = kafka.newReader();
        }
        topicIds = found;
        // Staying assigned keeps the topics' metadata cached, so that asking for the ends is a single request.
        consumer.assign(found.keySet());
        consumer.pause(found.keySet());
        return true;
    }

    /** Or each task would wait in turn, and a close would wait for them all. */
    private void leaveAlone(RetriableException cause) {
        LOG.debugf("Kafka is not answering for the context, so ticks wait: %s", cause.getMessage());
        idsAreOld = () -> true;
        mayAsk = after(PAUSE);
    }

    private static BooleanSupplier after(Duration wait) {
        long due = System.nanoTime() + wait.toNanos();
        return () -> System.nanoTime() - due >= 0;
    }
}
