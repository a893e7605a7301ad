package dev.tickweave.core.store;

import dev.tickweave.core.table.RowBatch;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * A place where rows end up, together with how far into Kafka they reach. One thread makes every call, and each may
 * block. A constructor does no I/O, so a store that is down at start is retried like any other.
 *
 * <p>A call that throws {@link TableRefusedException} sets that one table aside for a while, as does an unforeseen
 * exception; any other {@link StoreException} sets the whole store aside. Either way the caller then calls
 * {@link #discard}, reads {@link #position} again and delivers everything after it once more. So a commit whose outcome
 * is unknown may simply throw.
 */
public interface Store extends AutoCloseable {
    /** One lower-case word, for logs, metrics and dead letters. */
    String name();

    /** How long rows may wait for their commit. Zero commits whatever has arrived, as soon as it has. */
    Duration commitInterval();

    /** Whether these rows belong here. Others are never delivered. */
    boolean takes(RowBatch batch);

    /** The offset to read next, fresh from the store itself; empty if it has nothing from this shard. */
    OptionalLong position(Shard shard);

    /**
     * Every position of a table, fresh from the store, with their witnesses and those in topics that are gone. Empty if
     * they are kept in Kafka itself: they are then lost with its records, and need no witness.
     */
    Optional<Map<Shard, Long>> positions(String table);

    /** Takes rows, which stay invisible until their table's commit. Creates or widens the table where needed. */
    void add(Delivery delivery);

    /** Whether this table should be committed before its interval is over, to bound memory or file size. */
    boolean isFull(String table);

    /**
     * Stores all rows added to this table together with the new positions, or nothing. Never called without rows
     * having been added, though all of them may have been refused.
     *
     * @param advances one for each shard that the rows came from, and then one for its witness
     * @return false if a stored position is not the one expected, as when another writer has taken over
     */
    boolean commit(String table, List<Advance> advances);

    /** Forgets this table's uncommitted rows, if any. Never throws. */
    void discard(String table);

    /**
     * Does any maintenance that is due, in steps short enough to delay no commit for long. Called every few seconds
     * for each table that has no uncommitted rows, by the one writer that holds partition 0 of its topic. The table
     * need not exist in this store.
     */
    void upkeep(String table);

    @Override
    void close();
}
