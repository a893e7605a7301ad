package dev.tickweave.lake;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.store.Advance;
import dev.tickweave.core.store.Delivery;
import dev.tickweave.core.store.Shard;
import dev.tickweave.core.store.Store;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.core.table.Table;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;

/** Drives a store for one shard as sink-writer does, one record for each call of {@link #add}. */
final class Feed {
    final Map<Integer, String> refused = new TreeMap<>();

    private final Store store;
    private final Table table;
    private final Shard shard;
    private OptionalLong committed;
    private long next;

    Feed(Store store, Table table) {
        this(store, table, 0);
    }

    Feed(Store store, Table table, int partition) {
        this.store = store;
        this.table = table;
        shard = new Shard(table.name(), "topic-id", partition);
        committed = store.position(shard);
        next = committed.orElse(0);
    }

    long next() {
        return next;
    }

    long stored() {
        return committed.orElse(0);
    }

    Feed add(List<List<Object>> rows) {
        return add(Rows.batch(table, rows));
    }

    Feed add(RowBatch batch) {
        store.add(new Delivery(batch, shard, next++, refused::put));
        return this;
    }

    boolean commit() {
        boolean stored = store.commit(table.name(), List.of(new Advance(shard, committed, next)));
        if (stored) {
            committed = OptionalLong.of(next);
        }
        return stored;
    }

    void write(List<List<Object>> rows) {
        assertThat(add(rows).commit()).as("the commit went through").isTrue();
    }

    /** What follows a failure or a refused commit. */
    void rewind() {
        store.discard(table.name());
        committed = store.position(shard);
        next = committed.orElse(0);
    }
}
