package dev.tickweave.core.store;

import dev.tickweave.core.table.RowBatch;

/** One Kafka record's rows, on their way into a store. Those of one shard come in order. */
public record Delivery(RowBatch batch, Shard shard, long offset, Refusals refusals) {
    /** Where rows go that the store cannot hold. */
    @FunctionalInterface
    public interface Refusals {
        /**
         * Makes a row of the batch a dead letter, and returns once that is safe in Kafka. Call it before the commit
         * that moves past the row; calling it again after a retry is harmless.
         */
        void refuse(int row, String reason);
    }
}
