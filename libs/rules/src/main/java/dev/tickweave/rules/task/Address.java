package dev.tickweave.rules.task;

import org.jspecify.annotations.Nullable;

/**
 * Where a processor's output goes. It is the record's key inside the topology; only {@code key} reaches Kafka.
 *
 * @param partition taken modulo the topic's partition count, or {@link #EVERY_PARTITION}
 */
public record Address(String topic, int partition, @Nullable String key) {
    public static final int EVERY_PARTITION = -1;
}
