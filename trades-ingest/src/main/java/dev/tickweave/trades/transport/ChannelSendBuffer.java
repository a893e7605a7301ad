package dev.tickweave.trades.transport;

import dev.tickweave.core.time.Micros;
import dev.tickweave.trades.publishing.SendBuffer;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.eclipse.microprofile.reactive.messaging.Channel;
import org.eclipse.microprofile.reactive.messaging.Emitter;
import org.eclipse.microprofile.reactive.messaging.Message;
import org.eclipse.microprofile.reactive.messaging.OnOverflow;

/** Sends through the messaging channel, and bounds what Kafka has yet to acknowledge. */
@Singleton
public final class ChannelSendBuffer implements SendBuffer {
    private static final int CAPACITY_BYTES = 8 * 1024 * 1024;

    /** What a record costs in the channel besides its value. */
    private static final int OVERHEAD_BYTES = 1_500;

    private static final long STALLED_AFTER = 10 * Micros.SECOND;

    private final Emitter<ProducerRecord<byte[], byte[]>> emitter;
    private final Clock clock;
    private final Counter refused;
    private final Semaphore room = new Semaphore(CAPACITY_BYTES);
    private volatile long progressMicros;

    ChannelSendBuffer(
            // The channel's own buffer never overflows, as room is taken first.
            @Channel("records") @OnOverflow(OnOverflow.Strategy.UNBOUNDED_BUFFER)
                    Emitter<ProducerRecord<byte[], byte[]>> emitter,
            Clock clock,
            MeterRegistry meters) {
        this.emitter = emitter;
        this.clock = clock;
        this.refused = meters.counter("tickweave.outbox.refused");
        meters.gauge("tickweave.outbox.bytes", room, free -> CAPACITY_BYTES - free.availablePermits());
    }

    @Override
    public void send(ProducerRecord<byte[], byte[]> record) {
        beginWaitingIfIdle();
        room.acquireUninterruptibly(size(record));
        emit(record);
    }

    @Override
    public void offer(ProducerRecord<byte[], byte[]> record) {
        beginWaitingIfIdle();
        if (room.tryAcquire(size(record))) {
            emit(record);
        }
    }

    /** Since when Kafka has acknowledged nothing, if that is long. */
    public OptionalLong stalledSinceMicros() {
        boolean waiting = room.availablePermits() < CAPACITY_BYTES;
        long since = progressMicros;
        return waiting && Micros.now(clock) - since > STALLED_AFTER ? OptionalLong.of(since) : OptionalLong.empty();
    }

    /** Waits until Kafka has everything, and says whether it does. */
    public boolean drain(Duration patience) throws InterruptedException {
        boolean drained = room.tryAcquire(CAPACITY_BYTES, patience.toMillis(), TimeUnit.MILLISECONDS);
        if (drained) {
            room.release(CAPACITY_BYTES);
        }
        return drained;
    }

    private void beginWaitingIfIdle() {
        if (room.availablePermits() == CAPACITY_BYTES) {
            progressMicros = Micros.now(clock);
        }
    }

    private void emit(ProducerRecord<byte[], byte[]> record) {
        int size = size(record);
        emitter.send(Message.of(record, () -> settle(size), failure -> {
            // The channel has logged why. A trade that Kafka refuses leaves a hole, and is fetched again.
            refused.increment();
            return settle(size);
        }));
    }

    private CompletionStage<Void> settle(int size) {
        progressMicros = clock.millis() * Micros.MILLI;
        room.release(size);
        return CompletableFuture.completedFuture(null);
    }

    private static int size(ProducerRecord<byte[], byte[]> record) {
        return record.value().length + OVERHEAD_BYTES;
    }
}
