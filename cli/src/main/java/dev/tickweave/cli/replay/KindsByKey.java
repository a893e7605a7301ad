package dev.tickweave.cli.replay;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The last kind of each key of a table. Keys are held as 64-bit hashes, so that millions take tens of megabytes. */
final class KindsByKey {
    private static final long MIXER = 0x9E3779B97F4A7C15L;

    private final List<String> kinds = new ArrayList<>();

    /** Open addressing; zero marks a free slot. */
    private long[] hashes = new long[1 << 10];

    private short[] kindIndexes = new short[hashes.length];
    private int size;

    void put(List<@Nullable Object> key, String kind) {
        if (!kinds.contains(kind)) {
            kinds.add(kind);
        }
        if (4L * size >= 3L * hashes.length) {
            grow();
        }
        store(hash(key), (short) kinds.indexOf(kind));
    }

    long size() {
        return size;
    }

    /** How many keys have each kind. */
    Map<String, Long> counts() {
        Map<String, Long> counts = new TreeMap<>();
        for (int slot = 0; slot < hashes.length; slot++) {
            if (hashes[slot] != 0) {
                counts.merge(kinds.get(kindIndexes[slot]), 1L, Long::sum);
            }
        }
        return counts;
    }

    private void store(long hash, short kindIndex) {
        int slot = (int) (hash >>> 32) & (hashes.length - 1);
        while (hashes[slot] != 0 && hashes[slot] != hash) {
            slot = (slot + 1) & (hashes.length - 1);
        }
        size += hashes[slot] == 0 ? 1 : 0;
        hashes[slot] = hash;
        kindIndexes[slot] = kindIndex;
    }

    private void grow() {
        long[] oldHashes = hashes;
        short[] oldKinds = kindIndexes;
        hashes = new long[2 * oldHashes.length];
        kindIndexes = new short[hashes.length];
        size = 0;
        for (int slot = 0; slot < oldHashes.length; slot++) {
            if (oldHashes[slot] != 0) {
                store(oldHashes[slot], oldKinds[slot]);
            }
        }
    }

    private static long hash(List<@Nullable Object> key) {
        long hash = 0;
        for (Object value : key) {
            String text = value instanceof Long ? "" : String.valueOf(value);
            hash = mix(hash, value instanceof Long number ? number : text.length());
            for (int i = 0; i < text.length(); i++) {
                hash = mix(hash, text.charAt(i));
            }
        }
        return hash == 0 ? 1 : hash;
    }

    private static long mix(long hash, long value) {
        long mixed = (hash + value + 1) * MIXER;
        mixed = (mixed ^ (mixed >>> 32)) * MIXER;
        return mixed ^ (mixed >>> 32);
    }
}
