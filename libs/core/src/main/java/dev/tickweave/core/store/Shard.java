package dev.tickweave.core.store;

/**
 * One partition of a table's topic.
 *
 * @param topicId Kafka's id of the topic, so that a topic made anew is not read from its predecessor's offsets; holds
 *     only letters, digits, {@code -} and {@code _}
 */
public record Shard(String table, String topicId, int partition) {
    private static final String WITNESS = "-witness";

    /**
     * Under this shard a store keeps, as if it were a position and in the same commit, the timestamp in milliseconds of
     * the last record before this shard's position. See {@link LogCheck}.
     */
    public Shard witness() {
        return new Shard(table, topicId + WITNESS, partition);
    }

    public boolean isWitness() {
        return topicId.endsWith(WITNESS);
    }
}
