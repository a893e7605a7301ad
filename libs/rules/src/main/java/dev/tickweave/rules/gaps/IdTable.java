package dev.tickweave.rules.gaps;

import java.util.Arrays;

/** A set of trade ids that keeps the order in which they were added, in about 16 bytes each. */
final class IdTable {
    private long[] ids = new long[4];

    /** Open addressing: each slot holds an index into {@link #ids} plus one, or zero. */
    private int[] slots = new int[8];

    private int size;

    int size() {
        return size;
    }

    long get(int index) {
        return ids[index];
    }

    boolean contains(long id) {
        return slots[slotOf(id)] != 0;
    }

    /** Adds an id that is not yet here. */
    void add(long id) {
        if (size == ids.length) {
            ids = Arrays.copyOf(ids, size * 2);
            slots = new int[size * 4];
            for (int i = 0; i < size; i++) {
                slots[slotOf(ids[i])] = i + 1;
            }
        }
        ids[size++] = id;
        slots[slotOf(id)] = size;
    }

    private int slotOf(long id) {
        int mask = slots.length - 1;
        int slot = (int) ((id * 0x9e3779b97f4a7c15L) >>> 33) & mask;
        while (slots[slot] != 0 && ids[slots[slot] - 1] != id) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }
}
