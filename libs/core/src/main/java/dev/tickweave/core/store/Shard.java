package dev.tickweave.core.store;

/**
 * One partition of a table's topic.
 *
 * @param topicId Kafka's id of the topic, so that a topic made anew is not read from its predecessor's offsets; holds
 *     only letters, digits, {@code -} and {@code _}
 */
public record Shard(String table, String topicId, int partition) {}
