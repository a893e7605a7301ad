package dev.tickweave.sink.reading;

import static java.util.Objects.requireNonNull;

import io.smallrye.reactive.messaging.kafka.KafkaConsumer;
import io.smallrye.reactive.messaging.kafka.api.IncomingKafkaRecordBatchMetadata;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.header.Header;
import org.eclipse.microprofile.reactive.messaging.Message;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * One store's messaging channel, as its store worker sees it. The connector polls on a thread of its own and queues what it
 * gets, so records from before a seek keep arriving after it. Each seek therefore starts a numbered pass, and each
 * record is stamped with its pass as it is polled.
 */
final class StoreChannel implements Flow.Subscriber<Message<?>> {
    static final long NO_PASS = 0;

    private static final Logger LOG = Logger.getLogger(StoreChannel.class);
    private static final String PASS_HEADER = "tickweave.pass";
    private static final int BATCHES_AHEAD = 2;

    /** What the polling thread has to tell. */
    sealed interface Notice {}

    record Assigned(Collection<TopicPartition> partitions) implements Notice {}

    record Revoked(Collection<TopicPartition> partitions) implements Notice {}

    /** In this pass, no record lies from {@code afterLastRecord} up to {@code position}: only transaction markers. */
    record Reached(TopicPartition partition, long pass, long afterLastRecord, long position) implements Notice {}

    private record Cursor(long pass, long afterLastRecord) {}

    private final BlockingQueue<Message<?>> inbox = new LinkedBlockingQueue<>();
    private final Queue<Notice> notices = new ConcurrentLinkedQueue<>();
    private final AtomicLong passes = new AtomicLong();
    private final AtomicBoolean asking = new AtomicBoolean();
    private final Supplier<KafkaConsumer<byte[], byte[]>> client;

    private volatile Flow.@Nullable Subscription subscription;
    private volatile @Nullable Throwable failure;

    // The polling thread's own.
    private final Map<TopicPartition, Cursor> cursors = new HashMap<>();
    private boolean mayHoldOldAssignment;

    StoreChannel(Supplier<KafkaConsumer<byte[], byte[]>> client, boolean staticMember) {
        this.client = client;
        this.mayHoldOldAssignment = staticMember;
    }

    /** The next batch of records, or none if this long passes first. */
    @SuppressWarnings("unchecked")
    ConsumerRecords<byte[], byte[]> next(Duration wait) throws InterruptedException {
        if (failure != null) {
            throw new IllegalStateException("The Kafka channel has failed", failure);
        }
        Message<?> batch = inbox.poll(wait.toNanos(), TimeUnit.NANOSECONDS);
        if (batch == null) {
            return ConsumerRecords.empty();
        }
        requireNonNull(subscription).request(1);
        return batch.getMetadata(IncomingKafkaRecordBatchMetadata.class)
                .orElseThrow()
                .getRecords();
    }

    boolean hasMore() {
        return !inbox.isEmpty();
    }

    @Nullable
    Notice nextNotice() {
        return notices.poll();
    }

    static long passOf(ConsumerRecord<?, ?> record) {
        Header header = record.headers().lastHeader(PASS_HEADER);
        return header == null ? NO_PASS : ByteBuffer.wrap(header.value()).getLong();
    }

    /** Starts a new pass over a partition, and returns its number. */
    long seek(TopicPartition partition, long offset) {
        long pass = passes.incrementAndGet();
        onPollingThread(consumer -> {
            if (consumer.assignment().contains(partition)) {
                cursors.put(partition, new Cursor(pass, offset));
                consumer.seek(partition, offset);
            }
        });
        return pass;
    }

    /** Stops reading a backlog that nobody would take. Pausing would not do: the connector resumes all partitions. */
    void park(TopicPartition partition) {
        onPollingThread(consumer -> {
            if (cursors.remove(partition) != null) {
                consumer.seekToEnd(List.of(partition));
            }
        });
    }

    /** Asks for a {@link Reached} for each partition that is being read. */
    void askPositions() {
        if (asking.compareAndSet(false, true)) {
            onPollingThread(consumer -> {
                asking.set(false);
                cursors.forEach((partition, cursor) -> notices.add(new Reached(
                        partition, cursor.pass(), cursor.afterLastRecord(), position(consumer, partition, cursor))));
            });
        }
    }

    /** Completes with whether the group took these offsets. It does not during a rebalance or without a broker. */
    CompletableFuture<Boolean> commit(Map<TopicPartition, OffsetAndMetadata> offsets) {
        return client.get()
                .commitAsync(offsets)
                .replaceWith(true)
                .onFailure()
                .recoverWithItem(false)
                .subscribeAsCompletionStage();
    }

    /** Called on the polling thread, before the connector queues these records. */
    void polled(ConsumerRecords<byte[], byte[]> records) {
        for (TopicPartition partition : records.partitions()) {
            Cursor cursor = cursors.get(partition);
            if (cursor != null) {
                byte[] pass =
                        ByteBuffer.allocate(Long.BYTES).putLong(cursor.pass()).array();
                for (ConsumerRecord<byte[], byte[]> record : records.records(partition)) {
                    record.headers().add(PASS_HEADER, pass);
                    cursors.put(partition, new Cursor(cursor.pass(), record.offset() + 1));
                }
            }
        }
    }

    /** Called on the polling thread. The partitions stay parked until the store worker has asked the store where to start. */
    void assigned(Consumer<?, ?> consumer, Collection<TopicPartition> partitions) {
        if (!partitions.isEmpty()) {
            consumer.seekToEnd(partitions);
        }
        notices.add(new Assigned(List.copyOf(partitions)));
        if (mayHoldOldAssignment) {
            // A static member that comes back is handed its old partitions, without any topic made meanwhile.
            mayHoldOldAssignment = false;
            onPollingThread(Consumer::enforceRebalance);
        }
    }

    /** Called on the polling thread. */
    void revoked(Collection<TopicPartition> partitions) {
        partitions.forEach(cursors::remove);
        notices.add(new Revoked(List.copyOf(partitions)));
    }

    @Override
    public void onSubscribe(Flow.Subscription given) {
        subscription = given;
        given.request(BATCHES_AHEAD);
    }

    @Override
    public void onNext(Message<?> batch) {
        inbox.add(batch);
    }

    @Override
    public void onError(Throwable cause) {
        failure = cause;
    }

    @Override
    public void onComplete() {
        failure = new IllegalStateException("The connector ended the stream");
    }

    private static long position(Consumer<?, ?> consumer, TopicPartition partition, Cursor cursor) {
        try {
            return consumer.position(partition, Duration.ZERO);
        } catch (TimeoutException | InvalidOffsetException e) {
            LOG.debugf("The position in %s is not settled: %s", partition, e);
            return cursor.afterLastRecord();
        }
    }

    private void onPollingThread(java.util.function.Consumer<Consumer<byte[], byte[]>> action) {
        client.get().runOnPollingThread(action).subscribe().with(done -> {}, this::onError);
    }
}
