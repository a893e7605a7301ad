package dev.tickweave.rules.rollups;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.rollups.declaration.Rollup;
import dev.tickweave.rules.task.Journal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;

/**
 * The event time up to which one rollup's windows may close: that of its slowest input partition, less the lateness.
 *
 * <p>A partition stops counting once it has been quiet for a while <i>and</i> the broker holds nothing unread in it. So
 * a backlog, or an enricher that is slow or dead, holds windows open and makes no record late. When no partition
 * counts, event time goes on from the newest record at the pace of the wall clock.
 */
final class Watermark {
    /** Before every time, with room for arithmetic. */
    static final long NEVER = Long.MIN_VALUE / 4;

    static final long QUIET = 10 * Micros.SECOND;

    /** After this long a silence, a record may be the first of a burst that has yet to reach the other partitions. */
    private static final long ASLEEP = 3 * QUIET;

    private static final class Progress {
        long nextOffset;
        long newestMicros = NEVER;
        long heardMicros = NEVER;
    }

    private final Rollup rollup;
    private final InputLog log;
    private final Journal journal;
    private final Map<TopicPartition, Progress> partitions = new HashMap<>();
    private final Set<TopicPartition> unsaved = new HashSet<>();
    private long newestMicros = NEVER;
    private long heardMicros;
    private long wokeMicros;
    private long listedMicros = NEVER;
    private boolean heardSinceStart;

    Watermark(Rollup rollup, InputLog log, Journal journal, long nowMicros) {
        this.rollup = rollup;
        this.log = log;
        this.journal = journal;
        heardMicros = nowMicros;
        wokeMicros = nowMicros;
        journal.restore(in -> note(new TopicPartition(in.text(), in.count()), in.unsigned(), in.signed()));
    }

    /** @param counted whether any record was on time; a stream of nothing but late ones is as good as quiet */
    void add(Shipment shipment, boolean counted, long nowMicros) {
        Progress progress = note(shipment.source(), shipment.nextOffset(), shipment.newestMicros());
        unsaved.add(shipment.source());
        if (counted) {
            if (!heardSinceStart || nowMicros - heardMicros >= ASLEEP) {
                wokeMicros = nowMicros;
            }
            heardSinceStart = true;
            heardMicros = nowMicros;
            progress.heardMicros = nowMicros;
        }
    }

    /** Where the watermark would be if no partition were behind. */
    long unhindered(long nowMicros) {
        return Math.min(newestMicros, nowMicros) - rollup.latenessMicros();
    }

    /**
     * The watermark. The broker is asked only when a window could close.
     *
     * @param nextEnd the first window end not yet passed; a result below it may be too high or too low
     * @param lastEnd that of the last open window. The wall clock goes no further, so it makes nothing late needlessly
     * @param patient whether to wait for a partition that has nothing unread to fall quiet
     */
    long read(long nowMicros, long nextEnd, long lastEnd, boolean patient) {
        long lateness = rollup.latenessMicros();
        long mark = unhindered(nowMicros);
        if (nowMicros - heardMicros >= QUIET) {
            long drifted = Math.min(newestMicros + (nowMicros - heardMicros), nowMicros) - lateness;
            mark = Math.max(mark, Math.min(drifted, lastEnd));
        }
        if (newestMicros == NEVER || mark < nextEnd) {
            return NEVER;
        }
        if (nowMicros - listedMicros >= QUIET) {
            log.origins(rollup).forEach((partition, offset) -> note(partition, offset, NEVER));
            listedMicros = nowMicros;
        }
        Map<TopicPartition, Long> inDoubt = new HashMap<>();
        for (Map.Entry<TopicPartition, Progress> entry : partitions.entrySet()) {
            Progress progress = entry.getValue();
            if (patient && nowMicros - Math.max(progress.heardMicros, wokeMicros) < QUIET) {
                mark = Math.min(mark, progress.newestMicros - lateness);
            } else if (progress.newestMicros - lateness < mark) {
                inDoubt.put(entry.getKey(), progress.nextOffset);
            }
        }
        if (mark >= nextEnd && !inDoubt.isEmpty()) {
            for (TopicPartition behind : log.withRecordsFrom(inDoubt)) {
                mark = Math.min(mark, requireNonNull(partitions.get(behind)).newestMicros - lateness);
            }
        }
        return mark;
    }

    void save() {
        for (TopicPartition partition : unsaved) {
            Progress progress = requireNonNull(partitions.get(partition));
            journal.put(
                    partition,
                    out -> out.text(partition.topic())
                            .unsigned(partition.partition())
                            .unsigned(progress.nextOffset)
                            .signed(progress.newestMicros));
        }
        unsaved.clear();
    }

    private Progress note(TopicPartition partition, long nextOffset, long timeMicros) {
        Progress progress = partitions.computeIfAbsent(partition, unused -> new Progress());
        progress.nextOffset = Math.max(progress.nextOffset, nextOffset);
        progress.newestMicros = Math.max(progress.newestMicros, timeMicros);
        newestMicros = Math.max(newestMicros, timeMicros);
        return progress;
    }
}
