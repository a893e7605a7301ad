package dev.tickweave.rules.rollups;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.time.Times;
import dev.tickweave.rules.rollups.declaration.DeclaredStream;
import dev.tickweave.rules.rollups.declaration.Field;
import dev.tickweave.rules.rollups.declaration.Rollup;
import dev.tickweave.rules.task.Input;
import dev.tickweave.rules.task.Journal;
import dev.tickweave.rules.task.Outbox;
import dev.tickweave.rules.task.Step;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads one partition of a declared topic. A bad record becomes a dead letter. The rest go to the clean table and into
 * each rollup's panes. Only a stream with a {@code unique} field uses its journal.
 */
public final class StreamAdmission implements Step {
    private static final int REMEMBERED_IDS = 100_000;

    private final DeclaredStream stream;
    private final Outbox outbox;
    private final List<Feed> feeds;
    private final RecentIds recentIds;
    private final int timeField;
    private final int uniqueField;
    private long nextOffset;

    public StreamAdmission(DeclaredStream stream, List<Rollup> rollups, int partition, Outbox outbox, Journal journal) {
        this.stream = stream;
        this.outbox = outbox;
        feeds = rollups.stream()
                .map(rollup -> new Feed(rollup, stream, partition, outbox))
                .toList();
        Field unique = stream.unique();
        recentIds = new RecentIds(REMEMBERED_IDS, journal.section(unique == null ? "" : unique.name()));
        timeField = stream.indexOf(stream.time().name());
        uniqueField = unique == null ? -1 : stream.indexOf(unique.name());
    }

    @Override
    public void accept(Input input, long nowMicros) {
        nextOffset = input.offset() + 1;
        @Nullable Object[] record;
        long timeMicros;
        try {
            record = stream.read(input.value());
            timeMicros = (Long) requireNonNull(record[timeField]);
            Times.requireNotFuture(stream.time().key(), timeMicros, nowMicros);
        } catch (RefusedException e) {
            LeftOut.record(outbox, input, stream.table().name(), e);
            return;
        }
        Object id = uniqueField < 0 ? null : record[uniqueField];
        if (id != null && !id.toString().isBlank() && !recentIds.add(id, input.offset())) {
            outbox.count("repeated_records", "topic", stream.topic());
            return;
        }
        for (Feed feed : feeds) {
            feed.add(input, record, timeMicros);
        }
        for (int i = 0; i < record.length; i++) {
            if (record[i] instanceof BigDecimal number) {
                record[i] = number.doubleValue();
            }
        }
        outbox.row(stream.table(), record);
    }

    @Override
    public void settle(long nowMicros) {
        feeds.forEach(feed -> feed.ship(nextOffset));
    }
}
