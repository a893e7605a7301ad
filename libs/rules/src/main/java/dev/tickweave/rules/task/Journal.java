package dev.tickweave.rules.task;

import dev.tickweave.core.binary.BinaryReader;
import dev.tickweave.core.binary.BinaryWriter;
import java.util.List;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Where state that lives as objects is written down, so that the changelog holds what changed in a commit and not a
 * record per trade. Each owner has a section of its own, reads it once when its task starts, and writes it before a
 * commit. Every value starts with the format version.
 */
public final class Journal {
    private static final int FORMAT_VERSION = 1;
    /** A control character, which no name in a key can hold. */
    private static final char SEPARATOR = '\u001f';

    private final String prefix;
    private final NavigableMap<String, byte[]> restored;
    private final BiConsumer<String, byte @Nullable []> store;
    private final Function<String, byte @Nullable []> fetch;

    /**
     * Keeps the cold entries in {@code restored}.
     *
     * @param store puts an entry, or deletes it when given null
     */
    public Journal(NavigableMap<String, byte[]> restored, BiConsumer<String, byte @Nullable []> store) {
        this(
                "",
                restored,
                (key, value) -> {
                    if (value == null || ColdSection.holds(value)) {
                        restored.compute(key, (unused, old) -> value);
                    }
                    store.accept(key, value);
                },
                restored::get);
    }

    /** @param fetch gives the cold entry that the store has under a key, if any */
    public Journal(
            NavigableMap<String, byte[]> restored,
            BiConsumer<String, byte @Nullable []> store,
            Function<String, byte @Nullable []> fetch) {
        this("", restored, store, fetch);
    }

    private Journal(
            String prefix,
            NavigableMap<String, byte[]> restored,
            BiConsumer<String, byte @Nullable []> store,
            Function<String, byte @Nullable []> fetch) {
        this.fetch = fetch;
        this.prefix = prefix;
        this.restored = restored;
        this.store = store;
    }

    /** A journal that starts empty and keeps nothing. */
    public static Journal none() {
        return new Journal(new TreeMap<>(), (key, value) -> {});
    }

    public static BinaryReader open(byte[] entry) {
        return BinaryReader.versioned("The enricher's state", FORMAT_VERSION, entry);
    }

    /** Whether a stored key lies in a section of this name, at any depth below the first. */
    public static boolean isWithin(String key, String section) {
        return key.contains(SEPARATOR + section + SEPARATOR);
    }

    public Journal section(String name) {
        return new Journal(prefix + name + SEPARATOR, restored, store, fetch);
    }

    public ColdSection coldSection(String name) {
        return new ColdSection(prefix + name + SEPARATOR, store, fetch);
    }

    /** Hands over this section's entries, and those of its sections, in no useful order. They are given only once. */
    public void restore(Consumer<BinaryReader> reader) {
        restoreBytes(entry -> reader.accept(open(entry)));
    }

    public void restoreBytes(Consumer<byte[]> reader) {
        SortedMap<String, byte[]> entries = restored.subMap(prefix, prefix + Character.MAX_VALUE);
        List<byte[]> values = entries.values().stream()
                .filter(entry -> !ColdSection.holds(entry))
                .toList();
        entries.values().removeIf(entry -> !ColdSection.holds(entry));
        values.forEach(reader);
    }

    /** Writes an entry, and returns it as stored. */
    public byte[] put(Object key, Consumer<BinaryWriter> writer) {
        BinaryWriter out = new BinaryWriter().unsigned(FORMAT_VERSION);
        writer.accept(out);
        byte[] entry = out.toBytes();
        store.accept(prefix + key, entry);
        return entry;
    }

    public void remove(Object key) {
        store.accept(prefix + key, null);
    }

    /** Deletes this section's restored entries, and those of its sections. */
    public void discard() {
        SortedMap<String, byte[]> entries = restored.subMap(prefix, prefix + Character.MAX_VALUE);
        List.copyOf(entries.keySet()).forEach(key -> store.accept(key, null));
        entries.clear();
    }
}
