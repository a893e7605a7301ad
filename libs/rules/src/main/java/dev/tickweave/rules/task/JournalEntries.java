package dev.tickweave.rules.task;

import java.nio.file.Path;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The present entries of one task's journal: on the heap, but those of a {@link ColdSection} on disk. */
public final class JournalEntries implements AutoCloseable {
    /** No entry is empty, as each starts with its format version. */
    private static final byte[] REMOVED = {};

    private static final int FEWEST_REMOVALS_TO_TIDY = 10_000;

    private final Path folder;
    private final NavigableMap<String, byte[]> hot = new TreeMap<>();
    private @Nullable ScratchMap cold;
    private long removals;

    public JournalEntries(Path folder) {
        this.folder = folder;
    }

    /** Puts an entry, or deletes it when given null. */
    public void put(String key, byte @Nullable [] value) {
        if (ColdSection.holds(value)) {
            putCold(key, value);
        } else if (value != null) {
            hot.put(key, value);
        } else if (hot.remove(key) == null && get(key) != null) {
            putCold(key, null);
        }
    }

    public byte @Nullable [] get(String key) {
        if (hot.containsKey(key)) {
            return hot.get(key);
        }
        byte[] value = cold == null ? null : cold.latest(key);
        return value == null || value.length == 0 ? null : value;
    }

    /** A copy of the entries that a task is given at its start. */
    public NavigableMap<String, byte[]> toRestore() {
        return new TreeMap<>(hot);
    }

    /** Forgets every entry. It may be filled again. */
    @Override
    public void close() {
        hot.clear();
        if (cold != null) {
            cold.close();
            cold = null;
            removals = 0;
        }
    }

    /** The file only grows, so what is left is copied to a new one once half of it is dead. */
    private void putCold(String key, byte @Nullable [] value) {
        ScratchMap map = cold == null ? new ScratchMap(folder) : cold;
        cold = map;
        map.add(key, value == null ? REMOVED : value);
        if (value == null && ++removals > FEWEST_REMOVALS_TO_TIDY && 4 * removals > map.size()) {
            ScratchMap live = new ScratchMap(folder);
            map.forEachLatest((name, latest) -> {
                if (latest.length > 0) {
                    live.add(name, latest);
                }
            });
            map.close();
            cold = live;
            removals = 0;
        }
    }
}
