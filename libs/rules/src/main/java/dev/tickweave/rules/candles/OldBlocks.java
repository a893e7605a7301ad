package dev.tickweave.rules.candles;

import dev.tickweave.core.candle.CandleStatus;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.task.Journal;
import org.jspecify.annotations.Nullable;

/**
 * One instrument's closed blocks that are not whole and have not changed for a while. A late trade may still revise
 * them, so they are kept, but on disk. Where ids prove nothing no block is ever whole, and in time those in the middle
 * of a recording are given up: their rows are final.
 */
final class OldBlocks {
    /** Both sides of every hole that is remembered. */
    private static final int MOST_EDGES = 40_000;
    /** Two days. */
    private static final int MOST_UNVERIFIED = 576;
    /** A longer pause is a break in the recording, which a file may yet fill. */
    private static final long LONGEST_PAUSE = Micros.HOUR;

    private final ColdBlocks edges;
    private final ColdBlocks unverified;
    private final SealedTime givenUp;

    OldBlocks(Journal journal) {
        edges = new ColdBlocks(journal.section("edges"));
        unverified = new ColdBlocks(journal.section("unverified"));
        givenUp = new SealedTime(journal.section("final"));
    }

    void add(Block block) {
        (block.whole.status == CandleStatus.UNVERIFIED ? unverified : edges).add(block);
        if (unverified.size() > MOST_UNVERIFIED) {
            Block earliest = unverified.removeEarliest();
            long start = earliest.startMicros;
            if (Math.max(before(start), givenUp.endBefore(start)) >= start - LONGEST_PAUSE
                    && after(start) <= start + LONGEST_PAUSE) {
                giveUp(earliest);
            } else {
                edges.add(earliest);
            }
        }
        if (edges.size() > MOST_EDGES) {
            giveUp(edges.removeEarliest());
        }
    }

    /** A copy of the block that starts at this time; null if it is not here. */
    @Nullable
    Block get(long startMicros) {
        Block block = edges.get(startMicros);
        return block == null ? unverified.get(startMicros) : block;
    }

    void remove(long startMicros) {
        edges.remove(startMicros);
        unverified.remove(startMicros);
    }

    /** The start of the last block before the one at this time, or {@link Long#MIN_VALUE}. */
    long before(long startMicros) {
        return Math.max(edges.before(startMicros), unverified.before(startMicros));
    }

    /** The start of the first block after the one at this time, or {@link Long#MAX_VALUE}. */
    long after(long startMicros) {
        return Math.min(edges.after(startMicros), unverified.after(startMicros));
    }

    boolean hasGivenUp(long timeMicros) {
        return givenUp.contains(timeMicros);
    }

    void save() {
        edges.save();
        unverified.save();
    }

    /** Short pauses go with it, or a thin market would leave a span for each block. */
    private void giveUp(Block block) {
        long from = givenUp.endBefore(block.startMicros);
        givenUp.seal(
                from >= block.startMicros - LONGEST_PAUSE ? Math.min(from, block.startMicros) : block.startMicros,
                block.whole.endMicros,
                0,
                0);
    }
}
