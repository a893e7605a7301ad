package dev.tickweave.sink.reading;

import dev.tickweave.core.store.Advance;
import dev.tickweave.core.store.Delivery;
import dev.tickweave.core.store.Shard;
import dev.tickweave.core.store.Store;
import dev.tickweave.core.store.StoreException;
import dev.tickweave.core.store.TableRefusedException;
import dev.tickweave.core.table.RowBatch;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;

/** Keeps the offset of each delivery, as often as it is committed, and fails as a test tells it to. */
final class MemoryStore implements Store {
    enum Fault {
        BEFORE_THE_COMMIT,
        AFTER_THE_COMMIT
    }

    /** One for each of the next commits. */
    final Queue<Fault> faults = new ConcurrentLinkedQueue<>();

    final Set<String> refusedTables = ConcurrentHashMap.newKeySet();

    private final String name;
    private final Duration commitInterval;
    private final Map<Shard, Long> positions = new HashMap<>();
    private final Map<String, List<Long>> pending = new HashMap<>();
    private final Map<String, List<Long>> stored = new HashMap<>();

    MemoryStore(String name, Duration commitInterval) {
        this.name = name;
        this.commitInterval = commitInterval;
    }

    synchronized List<Long> stored(String table) {
        return List.copyOf(stored.getOrDefault(table, List.of()));
    }

    synchronized List<Long> pending(String table) {
        return List.copyOf(pending.getOrDefault(table, List.of()));
    }

    /** As another writer would that has stored the first record. */
    synchronized void takeOver(Shard shard) {
        stored.put(shard.table(), new ArrayList<>(List.of(0L)));
        positions.put(shard, 1L);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Duration commitInterval() {
        return commitInterval;
    }

    @Override
    public boolean takes(RowBatch batch) {
        return true;
    }

    @Override
    public synchronized OptionalLong position(Shard shard) {
        return positions.containsKey(shard) ? OptionalLong.of(positions.get(shard)) : OptionalLong.empty();
    }

    @Override
    public synchronized Optional<Map<Shard, Long>> positions(String table) {
        return Optional.of(positions.entrySet().stream()
                .filter(position -> position.getKey().table().equals(table))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    @Override
    public synchronized void add(Delivery delivery) {
        String table = delivery.shard().table();
        if (refusedTables.contains(table)) {
            throw new TableRefusedException(table + " is locked");
        }
        pending.computeIfAbsent(table, unused -> new ArrayList<>()).add(delivery.offset());
    }

    @Override
    public boolean isFull(String table) {
        return false;
    }

    @Override
    public synchronized boolean commit(String table, List<Advance> advances) {
        Fault fault = faults.poll();
        if (fault == Fault.BEFORE_THE_COMMIT) {
            throw new StoreException("the store is down");
        }
        if (!advances.stream().allMatch(advance -> position(advance.shard()).equals(advance.expected()))) {
            return false;
        }
        advances.forEach(advance -> positions.put(advance.shard(), advance.next()));
        stored.computeIfAbsent(table, unused -> new ArrayList<>()).addAll(pending.remove(table));
        if (fault == Fault.AFTER_THE_COMMIT) {
            throw new StoreException("the reply was lost");
        }
        return true;
    }

    @Override
    public synchronized void discard(String table) {
        pending.remove(table);
    }

    @Override
    public void upkeep(String table) {}

    @Override
    public void close() {}
}
