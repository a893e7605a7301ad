package dev.tickweave.sink;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.store.Advance;
import dev.tickweave.core.store.Delivery;
import dev.tickweave.core.store.Shard;
import dev.tickweave.core.store.Store;
import dev.tickweave.core.store.StoreException;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.core.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** Delivers batches to a store as a store worker would, and keeps what it refuses. */
public final class Courier {
    private final Store store;
    private final List<String> refusals = new ArrayList<>();

    public Courier(Store store) {
        this.store = store;
    }

    public static Shard shardOf(Table table) {
        return new Shard(table.name(), "topic-id_1", 0);
    }

    public void commit(Table table, List<? extends Map<String, ?>> rows) {
        commit(SampleRows.batch(table, rows));
    }

    /** Commits one batch from wherever the store stands. */
    public void commit(byte[] batch) {
        OptionalLong position = store.position(shardOf(RowBatch.decode(batch).table()));
        assertThat(commitFrom(position, batch)).isTrue();
    }

    public boolean commitFrom(OptionalLong expected, byte[] bytes) {
        RowBatch batch = RowBatch.decode(bytes);
        Shard shard = shardOf(batch.table());
        long offset = expected.orElse(0);
        try {
            store.add(new Delivery(batch, shard, offset, (row, reason) -> refusals.add(row + ": " + reason)));
            return store.commit(shard.table(), List.of(new Advance(shard, expected, offset + 1)));
        } catch (StoreException e) {
            store.discard(shard.table());
            throw e;
        }
    }

    /** Commits a row with a witness, as a store worker does, and checks that the store lists both for that table alone. */
    public void checkPositionsAreListed(Table table, Map<String, ?> row) {
        Shard shard = new Shard(table.name(), "listed-id", 3);
        store.add(
                new Delivery(RowBatch.decode(SampleRows.batch(table, List.of(row))), shard, 6, (index, reason) -> {}));
        long millis = SampleRows.START / 1_000;
        List<Advance> advances = List.of(
                new Advance(shard, OptionalLong.empty(), 7),
                new Advance(shard.witness(), OptionalLong.empty(), millis));
        assertThat(store.commit(table.name(), advances)).isTrue();

        assertThat(store.positions(table.name()).orElseThrow())
                .containsEntry(shard, 7L)
                .containsEntry(shard.witness(), millis);
        assertThat(store.positions("another")).contains(Map.of());
    }

    /** Each as the row's index, a colon and the reason. */
    public List<String> refusals() {
        return refusals;
    }
}
