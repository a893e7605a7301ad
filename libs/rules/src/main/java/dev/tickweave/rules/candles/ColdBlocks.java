package dev.tickweave.rules.candles;

import static java.util.Objects.requireNonNull;

import dev.tickweave.rules.task.ColdSection;
import dev.tickweave.rules.task.Journal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Closed blocks on disk, by their start. Only the starts are on the heap, at four bytes each. */
final class ColdBlocks {
    private final ColdSection blocks;
    private final Journal startJournal;
    /** In rising order, as counts of blocks since the epoch. */
    private int[] starts = {};

    private int size;
    private boolean changed;

    ColdBlocks(Journal journal) {
        blocks = journal.coldSection("blocks");
        startJournal = journal.section("starts");
        startJournal.restore(in -> {
            size = in.count();
            starts = new int[size];
            for (int i = 0; i < size; i++) {
                starts[i] = Math.toIntExact(in.signed() + previous(i));
            }
        });
    }

    int size() {
        return size;
    }

    void add(Block block) {
        int at = -indexOf(block.startMicros) - 1;
        if (size == starts.length) {
            starts = Arrays.copyOf(starts, size + size / 2 + 1);
        }
        System.arraycopy(starts, at, starts, at + 1, size++ - at);
        starts[at] = numberOf(block.startMicros);
        changed = true;
        blocks.put(block.startMicros, block::writeTo);
    }

    /** A copy of the block that starts at this time; null if it is not here. */
    @Nullable
    Block get(long startMicros) {
        return indexOf(startMicros) < 0 ? null : Block.readFrom(requireNonNull(blocks.get(startMicros)), 0);
    }

    void remove(long startMicros) {
        int at = indexOf(startMicros);
        if (at >= 0) {
            System.arraycopy(starts, at + 1, starts, at, --size - at);
            changed = true;
            blocks.remove(startMicros);
        }
    }

    Block removeEarliest() {
        Block earliest = requireNonNull(get(starts[0] * Block.WIDTH));
        remove(earliest.startMicros);
        return earliest;
    }

    /** The start of the last block before the one at this time, or {@link Long#MIN_VALUE}. */
    long before(long startMicros) {
        int at = indexOf(startMicros);
        int index = (at < 0 ? -at - 1 : at) - 1;
        return index < 0 ? Long.MIN_VALUE : starts[index] * Block.WIDTH;
    }

    /** The start of the first block after the one at this time, or {@link Long#MAX_VALUE}. */
    long after(long startMicros) {
        int at = indexOf(startMicros);
        int index = at < 0 ? -at - 1 : at + 1;
        return index == size ? Long.MAX_VALUE : starts[index] * Block.WIDTH;
    }

    void save() {
        if (changed) {
            changed = false;
            startJournal.put("", out -> {
                out.unsigned(size);
                for (int i = 0; i < size; i++) {
                    out.signed(starts[i] - previous(i));
                }
            });
        }
    }

    private long previous(int index) {
        return index == 0 ? 0 : starts[index - 1];
    }

    private int indexOf(long startMicros) {
        return Arrays.binarySearch(starts, 0, size, numberOf(startMicros));
    }

    private static int numberOf(long startMicros) {
        return Math.toIntExact(Math.floorDiv(startMicros, Block.WIDTH));
    }
}
