package dev.tickweave.rules.task;

import dev.tickweave.core.binary.BinaryReader;
import dev.tickweave.core.binary.BinaryWriter;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A section of the {@link Journal} for state that is seldom needed again. Its entries are not handed over at the start
 * but fetched by key, so the enricher keeps them on disk.
 */
public final class ColdSection {
    /** Not that of the other entries, so that it tells them apart. A key cannot, as it may hold any text. */
    private static final int FORMAT_VERSION = 2;

    private final String prefix;
    private final BiConsumer<String, byte @Nullable []> store;
    private final Function<String, byte @Nullable []> fetch;

    ColdSection(String prefix, BiConsumer<String, byte @Nullable []> store, Function<String, byte @Nullable []> fetch) {
        this.prefix = prefix;
        this.store = store;
        this.fetch = fetch;
    }

    /** Whether this entry of a journal belongs to such a section. */
    public static boolean holds(byte @Nullable [] entry) {
        return entry != null && entry.length > 0 && entry[0] == FORMAT_VERSION;
    }

    public void put(Object key, Consumer<BinaryWriter> writer) {
        BinaryWriter out = new BinaryWriter().unsigned(FORMAT_VERSION);
        writer.accept(out);
        store.accept(prefix + key, out.toBytes());
    }

    public @Nullable BinaryReader get(Object key) {
        byte[] entry = fetch.apply(prefix + key);
        return entry == null ? null : BinaryReader.versioned("The enricher's state", FORMAT_VERSION, entry);
    }

    public void remove(Object key) {
        store.accept(prefix + key, null);
    }
}
