package dev.tickweave.trades.publishing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Tick;
import dev.tickweave.core.market.TickJson;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.signal.SignalJson;
import dev.tickweave.core.table.DeadLetter;
import dev.tickweave.core.table.RowBatchBuilder;
import dev.tickweave.core.table.SourceStatus;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Turns what happens at one venue into records, and counts it. Safe for any thread. */
public final class Publisher {
    /** The partition of a dead letter that never was in Kafka. */
    private static final int NO_PARTITION = -1;

    private final String venue;
    private final SendBuffer sendBuffer;
    private final MeterRegistry meters;
    private final Counter live;
    private final Counter refilled;
    private final AtomicLong deadLetters = new AtomicLong();

    public Publisher(String venue, SendBuffer sendBuffer, MeterRegistry meters) {
        this.venue = venue;
        this.sendBuffer = sendBuffer;
        this.meters = meters;
        this.live = meters.counter("tickweave.ingested.ticks", "venue", venue, "origin", Origin.LIVE.label());
        this.refilled = meters.counter("tickweave.ingested.ticks", "venue", venue, "origin", Origin.REFILL.label());
    }

    public void tick(Tick tick, long receivedMicros) {
        byte[] key = tick.instrument().key().getBytes(UTF_8);
        sendBuffer.send(new ProducerRecord<>(Topics.TRADES, key, new TickJson(tick, receivedMicros).toBytes()));
        (tick.origin() == Origin.LIVE ? live : refilled).increment();
    }

    public void signal(Signal.AboutInstrument signal) {
        byte[] key = signal.instrument().key().getBytes(UTF_8);
        sendBuffer.send(new ProducerRecord<>(Topics.SIGNALS, key, SignalJson.toBytes(signal)));
    }

    /** A frame that cannot be read. Its row has the venue for a topic, and a running number for an offset. */
    public void deadLetter(String frame, RefusedException cause, long receivedMicros) {
        DeadLetter letter = DeadLetter.of(
                venue,
                NO_PARTITION,
                deadLetters.getAndIncrement(),
                receivedMicros / Micros.MILLI,
                cause,
                frame.getBytes(UTF_8));
        byte[] batch =
                new RowBatchBuilder(Tables.DEAD_LETTERS).add(letter.toRow()).toBytes();
        sendBuffer.send(new ProducerRecord<>(Topics.of(Tables.DEAD_LETTERS), batch));
        meters.counter(
                        "tickweave.refused.frames",
                        "venue",
                        venue,
                        "code",
                        cause.refusal().label())
                .increment();
    }

    /** Never waits: if Kafka is too far behind for this status, the next will do. */
    public void status(SourceStatus status) {
        sendBuffer.offer(new ProducerRecord<>(Topics.of(Tables.SOURCES), status.toBatch()));
    }

    /** Adds one to this venue's counter {@code tickweave.<event>}. */
    public void count(String event) {
        meters.counter("tickweave." + event, "venue", venue).increment();
    }
}
