package dev.tickweave.rules.task;

import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.table.DeadLetter;
import dev.tickweave.core.time.Micros;
import org.jspecify.annotations.Nullable;

/** A record as it stands in Kafka. A class and not a record, as it holds an array. */
public final class Input {
    private final String topic;
    private final int partition;
    private final long offset;
    private final long kafkaMillis;
    private final @Nullable String key;
    private final byte @Nullable [] value;

    public Input(
            String topic, int partition, long offset, long kafkaMillis, @Nullable String key, byte @Nullable [] value) {
        this.topic = topic;
        this.partition = partition;
        this.offset = offset;
        this.kafkaMillis = kafkaMillis;
        this.key = key;
        this.value = value;
    }

    public String topic() {
        return topic;
    }

    public int partition() {
        return partition;
    }

    public long offset() {
        return offset;
    }

    public long kafkaMicros() {
        return kafkaMillis * Micros.MILLI;
    }

    /** Known only on the enricher's internal topics. */
    public @Nullable String key() {
        return key;
    }

    public byte @Nullable [] value() {
        return value;
    }

    public DeadLetter refused(RefusedException cause) {
        return DeadLetter.of(topic, partition, offset, kafkaMillis, cause, value);
    }
}
