package dev.tickweave.history.stores;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;

/** A set of trade ids, as runs. */
public final class IdSet {
    /** From each run's first id to its last. */
    private final NavigableMap<Long, Long> runs = new TreeMap<>();

    public boolean covers(long first, long last) {
        Map.Entry<Long, Long> run = runs.floorEntry(first);
        return run != null && run.getValue() >= last;
    }

    /** Says whether any of these ids was new. */
    public boolean add(long first, long last) {
        Map.Entry<Long, Long> before = runs.floorEntry(first);
        if (before != null && before.getValue() >= last) {
            return false;
        }
        long from = before != null && before.getValue() >= first - 1 ? before.getKey() : first;
        SortedMap<Long, Long> swallowed = runs.subMap(from, false, last + 1, true);
        long to = swallowed.isEmpty() ? last : Math.max(last, requireNonNull(swallowed.get(swallowed.lastKey())));
        swallowed.clear();
        runs.put(from, to);
        return true;
    }

    /** From the first to the last id of each stretch between two runs. */
    public Map<Long, Long> holes() {
        Map<Long, Long> holes = new LinkedHashMap<>();
        runs.forEach((first, last) -> {
            Long next = runs.higherKey(first);
            if (next != null) {
                holes.put(last + 1, next - 1);
            }
        });
        return holes;
    }
}
