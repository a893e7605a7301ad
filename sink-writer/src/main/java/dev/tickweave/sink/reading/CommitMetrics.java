package dev.tickweave.sink.reading;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.json.Json;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.table.DeadLetter;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.sink.store.RowJson;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Accounts for every record that one store reads: as rows committed, or as a dead letter. Owned by a store worker's thread. */
final class CommitMetrics {
    private static final Logger LOG = Logger.getLogger(CommitMetrics.class);
    private static final int LONGEST_PAYLOAD_CHARS = 64 * 1024;
    private static final long LOG_EVERY_NANOS = TimeUnit.SECONDS.toNanos(10);
    private static final Duration[] BUCKETS = LongStream.of(
                    10, 25, 50, 100, 250, 500, 1_000, 2_500, 5_000, 10_000, 60_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);

    /** The rows of one commit. */
    static final class Tally {
        private final long startedNanos = System.nanoTime();
        private final long firstSentMillis;
        private final @Nullable Long firstEventMicros;
        private long rows;

        Tally(ConsumerRecord<?, ?> record, RowBatch batch) {
            Table table = batch.table();
            firstSentMillis = record.timestamp();
            firstEventMicros =
                    table.is(Table.Trait.PER_RECORD) && batch.get(0, table.timeColumn()) instanceof Long micros
                            ? micros
                            : null;
        }

        void add(RowBatch batch) {
            rows += batch.size();
        }

        Duration age() {
            return Duration.ofNanos(System.nanoTime() - startedNanos);
        }
    }

    private final String store;
    private final DeadLetterSender letters;
    private final MeterRegistry meters;
    private final Clock clock;
    private final Timer commitTime;
    private final Timer storeDelay;
    private final AtomicLong endToEndMicros = new AtomicLong();
    private long loggedNanos = System.nanoTime() - LOG_EVERY_NANOS;
    private volatile @Nullable String lastLoss;

    CommitMetrics(String store, DeadLetterSender letters, MeterRegistry meters, Clock clock) {
        this.store = store;
        this.letters = letters;
        this.meters = meters;
        this.clock = clock;
        this.commitTime = timer("tickweave.commit.duration", store, meters);
        this.storeDelay = timer("tickweave.store.delay", store, meters);
        Gauge.builder(
                        "tickweave.end.to.end.delay.seconds",
                        endToEndMicros,
                        micros -> micros.doubleValue() / Micros.SECOND)
                .tag("store", store)
                .register(meters);
        // Registered at zero, so that an alert on its increase sees the first one.
        meters.counter("tickweave.expired.records", "store", store);
    }

    void committed(String table, Tally tally, Duration took) {
        meters.counter("tickweave.commits", "store", store, "table", table).increment();
        meters.counter("tickweave.rows.stored", "store", store, "table", table).increment((double) tally.rows);
        commitTime.record(took);
        storeDelay.record(Duration.ofMillis(Math.max(0, clock.millis() - tally.firstSentMillis)));
        if (tally.firstEventMicros != null) {
            endToEndMicros.set(Micros.now(clock) - tally.firstEventMicros);
        }
    }

    void fenced(String table) {
        meters.counter("tickweave.commits.fenced", "store", store, "table", table)
                .increment();
        LOG.infof("The position of %s in %s has moved, so we read on from there", table, store);
    }

    void refused(ConsumerRecord<?, ?> record, RowBatch batch, int row, String reason) {
        String payload = Json.toText(RowJson.of(batch, row));
        String sentence = store + " refused a row of " + batch.table().name() + ": " + reason;
        if (batch.table().equals(Tables.DEAD_LETTERS) && record.topic().equals(batch.get(row, "topic"))) {
            // A letter about a refused letter about a refused letter would never end.
            count(Refusal.STORE_REFUSED);
            LOG.error(sentence);
            return;
        }
        String shortened = payload.substring(0, Math.min(payload.length(), LONGEST_PAYLOAD_CHARS));
        send(letter(record, store + ":" + row, Refusal.STORE_REFUSED, sentence, shortened));
    }

    void unreadable(ConsumerRecord<byte[], byte[]> record, String reason) {
        byte[] value = record.value();
        String payload =
                value == null ? null : new String(value, 0, Math.min(value.length, LONGEST_PAYLOAD_CHARS), UTF_8);
        // With no item, the letters of all stores about this record are one row.
        send(letter(record, "", Refusal.BAD_VALUE, reason, payload));
    }

    void expired(TopicPartition partition, long from, long to) {
        lost(
                partition,
                from,
                "Kafka deleted offsets " + from + " to " + (to - 1) + " of " + partition + " before " + store
                        + " read them. Any rows in them are missing there. Lengthen the topic's retention.");
        meters.counter("tickweave.expired.records", "store", store).increment((double) (to - from));
    }

    Optional<String> lastLoss() {
        return Optional.ofNullable(lastLoss);
    }

    private void lost(TopicPartition partition, long offset, String sentence) {
        LOG.error(sentence);
        lastLoss = sentence;
        letters.send(new DeadLetter(
                partition.topic(),
                partition.partition(),
                offset,
                clock.millis(),
                store,
                Refusal.EXPIRED,
                sentence,
                null));
        count(Refusal.EXPIRED);
    }

    private void send(DeadLetter letter) {
        letters.send(letter);
        count(letter.refusal());
        if (System.nanoTime() - loggedNanos >= LOG_EVERY_NANOS) {
            loggedNanos = System.nanoTime();
            LOG.warnf("See dead_letters for this and any like it: %s", letter.reason());
        }
    }

    private void count(Refusal refusal) {
        meters.counter("tickweave.dead.letters", "reason", refusal.label(), "store", store)
                .increment();
    }

    private static DeadLetter letter(
            ConsumerRecord<?, ?> record, String item, Refusal refusal, String reason, @Nullable String payload) {
        return new DeadLetter(
                record.topic(),
                record.partition(),
                record.offset(),
                record.timestamp(),
                item,
                refusal,
                reason,
                payload);
    }

    private static Timer timer(String name, String store, MeterRegistry meters) {
        return Timer.builder(name)
                .tag("store", store)
                .serviceLevelObjectives(BUCKETS)
                .register(meters);
    }
}
