package dev.tickweave.core.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.json.Json;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.time.Micros;
import org.jspecify.annotations.Nullable;

/**
 * A refused record, and where in Kafka it stands.
 *
 * @param item tells apart several refusals of one record, such as a store and a row of a batch; empty otherwise
 */
public record DeadLetter(
        String topic,
        int partition,
        long offset,
        long kafkaMillis,
        String item,
        Refusal refusal,
        String reason,
        @Nullable String payload) {
    /** Room for a record of the largest size, even if every byte of it needs replacing. */
    private static final int LONGEST_PAYLOAD = Json.MAX_RECORD_BYTES;

    public static DeadLetter of(
            String topic,
            int partition,
            long offset,
            long kafkaMillis,
            RefusedException cause,
            byte @Nullable [] value) {
        String payload = value == null ? null : new String(value, 0, Math.min(value.length, LONGEST_PAYLOAD), UTF_8);
        return new DeadLetter(topic, partition, offset, kafkaMillis, "", cause.refusal(), cause.reason(), payload);
    }

    /** As a row of {@link Tables#DEAD_LETTERS}. */
    public @Nullable Object[] toRow() {
        return new Object[] {
            topic, (long) partition, offset, reason, payload, refusal.label(), item, kafkaMillis * Micros.MILLI
        };
    }
}
