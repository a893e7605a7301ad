package dev.tickweave.core.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.tickweave.core.binary.BinaryReader;
import dev.tickweave.core.binary.BinaryWriter;
import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether Kafka's log is the one that a store has read. An offset cannot: a broker that lost its last records
 * gives their offsets to new ones. So each position has a {@link Shard#witness witness}, the timestamp of the last
 * record before it. Records are stamped with the wall clock, and those written after a loss are later than any lost.
 *
 * <p>On another log the enricher has forgotten rows that the store has, and would make them again. The store must wait
 * until the enricher's state has been taken up from the lake, and the log {@link #adopt adopted}. Used by one thread.
 */
public final class LogCheck implements AutoCloseable {
    private static final int FORMAT_VERSION = 1;
    private static final TopicPartition ADOPTIONS = new TopicPartition(Topics.ADOPTIONS, 0);
    private static final Duration POLL = Duration.ofMillis(50);
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    /**
     * How one table of a store stands to the log.
     *
     * @param partings by partition, the offset from which the log holds other records than the store read
     * @param problem what differs, unless the log has been adopted since
     */
    public record Verdict(Map<Integer, Long> partings, Optional<String> problem) {}

    private final KafkaSettings kafka;
    private @Nullable KafkaConsumer<byte[], byte[]> opened;

    /** Connects only when there is something to check. */
    public LogCheck(KafkaSettings kafka) {
        this.kafka = kafka;
    }

    /**
     * The first difference between the log and what a store has read of the built-in tables, whose topics must exist.
     *
     * @param positions gives a table's {@link Store#positions}
     */
    public Optional<String> problem(Function<String, Map<Shard, Long>> positions) {
        try (Admin admin = kafka.newAdmin()) {
            var topics = BrokerException.await(
                    "describing topics",
                    admin.describeTopics(Tables.ALL.stream().map(Topics::of).toList())
                            .allTopicNames());
            for (Table table : Tables.ALL) {
                String topicId = String.valueOf(
                        requireNonNull(topics.get(Topics.of(table))).topicId());
                Optional<String> problem = compare(table.name(), topicId, positions.apply(table.name()))
                        .problem();
                if (problem.isPresent()) {
                    return problem;
                }
            }
            return Optional.empty();
        }
    }

    /** Lets every store read on in this log from where it parts from theirs, whatever they have read until now. */
    public void adopt(Clock clock) {
        byte[] value = new BinaryWriter()
                .unsigned(FORMAT_VERSION)
                .signed(clock.millis())
                .toBytes();
        try (KafkaProducer<byte[], byte[]> producer = kafka.newProducer()) {
            BrokerException.await(
                    "adopting the log",
                    producer.send(new ProducerRecord<>(Topics.ADOPTIONS, 0, "adopted".getBytes(UTF_8), value)));
        }
    }

    /** Compares a table's topic, which now has this id, with all of a store's {@link Store#positions} for it. */
    public Verdict compare(String table, String topicId, Map<Shard, Long> positions) {
        try {
            return verdict(table, topicId, positions);
        } catch (KafkaException e) {
            throw failure(e);
        }
    }

    /** Whether the last record before this position is still the one that had this timestamp, or has just expired. */
    public boolean holds(TopicPartition partition, long position, long witnessMillis) {
        try {
            return isIntact(partition, position, witnessMillis);
        } catch (KafkaException e) {
            throw failure(e);
        }
    }

    @Override
    public void close() {
        if (opened != null) {
            opened.close();
            opened = null;
        }
    }

    private Verdict verdict(String table, String topicId, Map<Shard, Long> positions) {
        if (positions.isEmpty()) {
            return new Verdict(Map.of(), Optional.empty());
        }
        OptionalLong adopted = adoptedMillis();
        Map<Integer, Long> partings = new HashMap<>();
        String problem = null;
        long newestHere = -1;
        long newestElsewhere = -1;
        for (Map.Entry<Shard, Long> entry : positions.entrySet()) {
            Shard shard = entry.getKey();
            if (shard.isWitness()) {
                continue;
            }
            // A position that the first release wrote has no witness, and is older than any adoption.
            long witness = positions.getOrDefault(shard.witness(), 0L);
            if (!shard.topicId().equals(topicId)) {
                newestElsewhere = Math.max(newestElsewhere, witness);
                continue;
            }
            newestHere = Math.max(newestHere, witness);
            TopicPartition partition = new TopicPartition(Topics.TABLE_PREFIX + table, shard.partition());
            long position = entry.getValue();
            boolean intact = witness > 0 ? isIntact(partition, position, witness) : position <= end(partition);
            if (!intact && adopted.orElse(-1) < witness) {
                problem = "Kafka has lost the last records that were read from " + partition;
            }
            if (!intact || (witness == 0 && adopted.isPresent())) {
                long parting = firstFrom(partition, (witness > 0 ? witness : adopted.orElse(0)) + 1);
                partings.put(shard.partition(), Math.min(position, parting));
            }
        }
        boolean builtIn = Tables.ALL.stream().anyMatch(each -> each.name().equals(table));
        if (builtIn && newestElsewhere > Math.max(newestHere, adopted.orElse(-1))) {
            problem = "Its rows were read from another Kafka, or an earlier " + Topics.TABLE_PREFIX + table;
        }
        return new Verdict(partings, Optional.ofNullable(problem));
    }

    private boolean isIntact(TopicPartition partition, long position, long witnessMillis) {
        if (position > end(partition)) {
            return false;
        }
        long start = start(partition);
        long from = firstFrom(partition, witnessMillis);
        boolean[] sawOther = {false};
        boolean found = scan(partition, from, position, record -> {
            sawOther[0] = true;
            return record.timestamp() == witnessMillis;
        });
        boolean expired = start > 0 && !sawOther[0] && (from == start || position <= start);
        return found || expired;
    }

    private OptionalLong adoptedMillis() {
        long[] latest = {-1};
        scan(ADOPTIONS, start(ADOPTIONS), end(ADOPTIONS), record -> {
            latest[0] = BinaryReader.versioned("An adoption of the log", FORMAT_VERSION, record.value())
                    .signed();
            return false;
        });
        return latest[0] < 0 ? OptionalLong.empty() : OptionalLong.of(latest[0]);
    }

    /** Whether a committed record in {@code [from, to)} is the one wanted. */
    private boolean scan(
            TopicPartition partition, long from, long to, Predicate<ConsumerRecord<byte[], byte[]>> wanted) {
        if (from >= to) {
            return false;
        }
        KafkaConsumer<byte[], byte[]> consumer = consumer();
        consumer.assign(List.of(partition));
        consumer.seek(partition, from);
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (consumer.position(partition, PATIENCE) < to) {
            if (System.nanoTime() - deadline > 0) {
                throw new TimeoutException("it stopped answering for " + partition);
            }
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
                if (record.offset() < to && wanted.test(record)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** The first offset whose record is this late, or else the end. */
    private long firstFrom(TopicPartition partition, long millis) {
        // The end comes first, so that a record written between the two questions is not passed over.
        long end = end(partition);
        OffsetAndTimestamp first =
                consumer().offsetsForTimes(Map.of(partition, millis), PATIENCE).get(partition);
        return first == null ? end : first.offset();
    }

    private long start(TopicPartition partition) {
        return requireNonNull(
                consumer().beginningOffsets(List.of(partition), PATIENCE).get(partition));
    }

    private long end(TopicPartition partition) {
        return requireNonNull(
                consumer().endOffsets(List.of(partition), PATIENCE).get(partition));
    }

    private KafkaConsumer<byte[], byte[]> consumer() {
        if (opened == null) {
            opened = kafka.newReader();
        }
        return opened;
    }

    /** The consumer goes, since it will not believe a broker whose leader epochs have gone back. */
    private BrokerException failure(KafkaException cause) {
        close();
        return new BrokerException("Kafka failed while its log was being checked: " + cause.getMessage(), cause);
    }
}
