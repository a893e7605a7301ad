package dev.tickweave.lake.upkeep;

import static java.util.Objects.requireNonNull;

import dev.tickweave.lake.log.Change;
import dev.tickweave.lake.log.DataFile;
import dev.tickweave.lake.log.TableLog;
import dev.tickweave.lake.log.TableState;
import dev.tickweave.lake.objects.ObjectStore;
import dev.tickweave.lake.rows.NewFiles;
import java.io.Closeable;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs one table's retention, compaction, sweep and log expiry, each in short steps. */
public final class TableUpkeep implements Closeable {
    private static final Duration CLEANING_INTERVAL = Duration.ofMinutes(20);
    /** A file that cannot be merged must not stop the writing of new rows again and again. */
    private static final Duration PAUSE_AFTER_FAILURE = Duration.ofMinutes(5);

    private static final int CALLS_PER_STEP = 50;
    private static final int FILES_PER_TRIM = 1_000;

    private final ObjectStore store;
    private final TableLog log;
    private final Optional<Duration> retention;
    private final Clock clock;
    private @Nullable Compaction compaction;
    private @Nullable Sweep sweep;
    private boolean expiring;
    private long nextCleaningMillis;
    private long pausedUntilMillis;

    public TableUpkeep(ObjectStore store, TableLog log, Optional<Duration> retention, Clock clock) {
        this.store = store;
        this.log = log;
        this.retention = retention;
        this.clock = clock;
    }

    /**
     * Does a step of whatever is due. With nothing due it does not touch the store, which may charge for each call.
     *
     * @param known the last state seen, which may be out of date
     * @return the newest state seen
     */
    public TableState step(TableState known) throws IOException {
        if (clock.millis() < pausedUntilMillis) {
            return known;
        }
        boolean cleaningDue = sweep == null && !expiring && clock.millis() >= nextCleaningMillis;
        boolean mergeDue = compaction != null
                || !CompactionPlan.next(known.files(), clock.millis()).isEmpty();
        boolean trimDue = trim(known).isPresent();
        Optional<TableState> found = cleaningDue || mergeDue || trimDue ? log.refresh() : Optional.of(known);
        if (found.isEmpty() || found.get().unwritable().isPresent()) {
            close();
            return found.orElse(known);
        }
        boolean failed = true;
        try {
            clean(found.get(), cleaningDue);
            TableState state = found.get();
            Optional<Change> trim = trimDue ? trim(state) : Optional.empty();
            if (trim.isPresent()) {
                state = log.commit(state, trim.get()).orElse(state);
            } else if (mergeDue) {
                state = compact(state);
            }
            failed = false;
            return state;
        } finally {
            if (failed) {
                pausedUntilMillis = clock.millis() + PAUSE_AFTER_FAILURE.toMillis();
                close();
            }
        }
    }

    /** Drops the work under way. */
    @Override
    public void close() throws IOException {
        sweep = null;
        expiring = false;
        endCompaction();
    }

    /** Drops the oldest of the days that have wholly passed the retention, and notes how far that has gone. */
    private Optional<Change> trim(TableState state) {
        if (retention.isEmpty()) {
            return Optional.empty();
        }
        long firstDay = Math.floorDiv(
                clock.instant().getEpochSecond() - retention.get().toSeconds(),
                Duration.ofDays(1).toSeconds());
        List<DataFile> old = state.files().stream()
                .filter(file -> file.date() != null && file.date().toEpochDay() < firstDay)
                .sorted(Comparator.comparing(file -> requireNonNull(file.date())))
                .limit(FILES_PER_TRIM)
                .toList();
        if (old.isEmpty()) {
            return Optional.empty();
        }
        long retainedFrom = Math.max(
                requireNonNull(old.get(old.size() - 1).date()).toEpochDay() + 1,
                state.retainedFrom().map(LocalDate::toEpochDay).orElse(0L));
        return Optional.of(new Change(List.of(), old, Map.of(TableState.RETAINED_FROM, retainedFrom), true));
    }

    private void clean(TableState state, boolean start) throws IOException {
        long now = clock.millis();
        if (start) {
            nextCleaningMillis = now + CLEANING_INTERVAL.toMillis();
            sweep = new Sweep(store, log, now - state.fileRetention().toMillis());
            expiring = true;
        }
        if (expiring) {
            expiring = log.expireEntries(now - state.logRetention().toMillis(), CALLS_PER_STEP);
        } else if (sweep != null && sweep.step(CALLS_PER_STEP)) {
            sweep = null;
        }
    }

    private TableState compact(TableState state) throws IOException {
        if (compaction != null && !compaction.appliesTo(state)) {
            endCompaction();
        }
        if (compaction == null) {
            List<DataFile> sources = CompactionPlan.next(state.files(), clock.millis());
            if (sources.isEmpty()) {
                return state;
            }
            compaction = new Compaction(
                    log,
                    sources,
                    new NewFiles(store, log.folder(), state.table().columns(), clock));
        }
        if (!compaction.step()) {
            return state;
        }
        Change change = compaction.change();
        // After a lost race the merged files are offered again at the next step.
        Optional<TableState> next = compaction.appliesTo(state) ? log.commit(state, change) : Optional.empty();
        if (next.isPresent()) {
            endCompaction();
        }
        return next.orElse(state);
    }

    private void endCompaction() throws IOException {
        try (Compaction ended = compaction) {
            compaction = null;
        }
    }
}
