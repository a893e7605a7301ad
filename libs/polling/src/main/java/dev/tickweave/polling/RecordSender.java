package dev.tickweave.polling;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.time.Micros;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Sends records and waits until Kafka has them. Any thread may call it. */
public final class RecordSender {
    /** A polled item takes effect this long after it is seen, by when it has reached the enricher. */
    public static final long KNOWN_AHEAD_MICROS = 5 * Micros.SECOND;

    private static final int IN_FLIGHT = 2_000;
    private static final Duration PATIENCE = Duration.ofSeconds(20);

    private final Function<ProducerRecord<byte[], byte[]>, CompletionStage<Void>> channel;

    /** The channel's result completes when the broker acknowledges the record. */
    public RecordSender(Function<ProducerRecord<byte[], byte[]>, CompletionStage<Void>> channel) {
        this.channel = channel;
    }

    public static ProducerRecord<byte[], byte[]> record(String topic, @Nullable String key, byte[] value) {
        return new ProducerRecord<>(topic, key == null ? null : key.getBytes(UTF_8), value);
    }

    /** Throws a {@link PollFailure} unless the broker has acknowledged every record. */
    public void send(List<ProducerRecord<byte[], byte[]>> records) {
        try {
            for (int from = 0; from < records.size(); from += IN_FLIGHT) {
                CompletableFuture<?>[] sent = records.subList(from, Math.min(records.size(), from + IN_FLIGHT)).stream()
                        .map(this::start)
                        .toArray(CompletableFuture[]::new);
                CompletableFuture.allOf(sent).get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
            }
        } catch (ExecutionException e) {
            throw refused("(" + Objects.requireNonNullElse(e.getCause(), e).getMessage() + ")");
        } catch (TimeoutException e) {
            throw refused("within " + PATIENCE.toSeconds() + " s");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw refused("before the service stopped");
        }
    }

    /** Starts sending one record. A channel whose buffer is full fails it at once. */
    synchronized CompletableFuture<Void> start(ProducerRecord<byte[], byte[]> record) {
        try {
            return channel.apply(record).toCompletableFuture();
        } catch (IllegalStateException e) {
            return CompletableFuture.failedFuture(e);
        }
    }

    private static PollFailure refused(String how) {
        return new PollFailure(PollFailure.Kind.BROKER, "Kafka did not take the records " + how);
    }
}
