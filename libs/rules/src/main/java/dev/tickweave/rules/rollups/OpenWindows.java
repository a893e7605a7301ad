package dev.tickweave.rules.rollups;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.rollups.declaration.Formula.Statistic;
import dev.tickweave.rules.rollups.declaration.Rollup;
import dev.tickweave.rules.rollups.declaration.Windows;
import dev.tickweave.rules.task.Journal;
import dev.tickweave.rules.task.Outbox;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;

/**
 * One rollup's windows from their first record to their close. Owned by a single stream task.
 *
 * <p>A flush writes the open windows to the lake but keeps them open. A record that is still on time then revises its
 * rows, so replaying two days one after the other gives what replaying them together does.
 */
final class OpenWindows {
    /** How many rows one call writes before it stops, which keeps a transaction well within its timeout. */
    private static final long EFFORT = 150_000;

    /** Adding up this many of a window's totals counts as one row. */
    private static final long TOTALS_PER_ROW = 8;

    private final Rollup rollup;
    private final Windows windows;
    private final List<Statistic> statistics;
    private final Outbox outbox;
    private final Journal closedJournal;
    private final Journal flushedJournal;
    private final Panes panes;
    private final Watermark watermark;
    private final RollupAlerts alerts;

    /** Ends of the open windows whose present rows a flush has written. */
    private final NavigableSet<Long> flushed = new TreeSet<>();

    private final Set<Long> changedPanes = new HashSet<>();

    /** Ends of the windows that this refresh has yet to write. */
    private final NavigableSet<Long> stale = new TreeSet<>();

    private long closedThrough = Watermark.NEVER;
    private long savedClosedThrough;
    private long nextRefreshMicros;
    private long effortLeft;

    OpenWindows(Rollup rollup, InputLog log, Panes.Limits limits, Outbox outbox, Journal journal, long nowMicros) {
        this.rollup = rollup;
        this.outbox = outbox;
        windows = rollup.windows();
        statistics = Totals.statisticsOf(rollup);
        panes = new Panes(windows, statistics, limits, journal.section("panes"));
        watermark = new Watermark(rollup, log, journal.section("partitions"), nowMicros);
        alerts = new RollupAlerts(rollup, outbox, journal.section("alerts"));
        closedJournal = journal.section("closed");
        closedJournal.restore(in -> closedThrough = in.signed());
        savedClosedThrough = closedThrough;
        flushedJournal = journal.section("flushed");
        flushedJournal.restore(in -> flushed.add(in.signed()));
        changedPanes.addAll(panes.starts());
    }

    void add(byte[] shipped, long nowMicros) {
        Shipment shipment = Shipment.read(shipped, statistics);
        boolean counted = false;
        for (Shipment.Cell cell : shipment.cells()) {
            counted |= add(cell);
        }
        watermark.add(shipment, counted, nowMicros);
        // Closing here, and not only at a commit, stops a backlog from being read faster than its windows are written.
        effortLeft = EFFORT;
        close(nowMicros, !panes.isCrowded());
    }

    /** Closes and refreshes what is due, and saves. */
    void settle(long nowMicros) {
        effortLeft = EFFORT;
        if (close(nowMicros, !panes.isCrowded())) {
            refresh(nowMicros);
        }
        save();
    }

    /** Works towards having every window written, and says whether it got there. Saves. */
    boolean flush(boolean toLake, long nowMicros) {
        effortLeft = EFFORT;
        nextRefreshMicros = nowMicros;
        boolean done = close(nowMicros, !toLake) && (toLake ? writeEarly(nowMicros) : refresh(nowMicros));
        save();
        return done;
    }

    private boolean add(Shipment.Cell cell) {
        long firstEnd = windows.firstEnd(cell.pane);
        long lastEnd = windows.lastEnd(cell.pane);
        if (lastEnd > closedThrough) {
            try {
                panes.add(cell);
            } catch (RefusedException e) {
                leaveOut(cell, e.refusal().because("left out of " + rollup.name() + ": " + e.reason()));
                return false;
            }
            changedPanes.add(cell.pane);
            unflush(flushed.subSet(firstEnd, true, lastEnd, true));
        }
        if (firstEnd <= closedThrough) {
            String counted = lastEnd > closedThrough ? "; it counts in those still open" : "";
            leaveOut(
                    cell,
                    Refusal.TOO_LATE.because("too late for " + rollup.name() + ", whose windows up to "
                            + Micros.toIso(closedThrough) + " had closed" + counted));
            cell.records().forEach(record -> outbox.count("late_records", "rollup", rollup.name()));
        }
        return lastEnd > closedThrough;
    }

    private void leaveOut(Shipment.Cell cell, RefusedException cause) {
        cell.records().forEach(record -> LeftOut.record(outbox, record, rollup.name(), cause));
    }

    /** Says whether all that is due has closed. */
    private boolean close(long nowMicros, boolean patient) {
        long mark = watermark.read(nowMicros, windows.firstEnd(closedThrough), panes.lastEnd(), patient);
        long end = panes.nextEnd(closedThrough);
        for (; end <= mark && effortLeft > 0; end = panes.nextEnd(end)) {
            if (!flushed.contains(end)) {
                write(end, false, nowMicros);
            }
        }
        long lastPassed = windows.firstEnd(Math.min(mark, end - 1)) - windows.slideMicros();
        if (lastPassed > closedThrough && mark > Watermark.NEVER) {
            closedThrough = lastPassed;
            panes.dropThrough(closedThrough);
            alerts.forgetThrough(closedThrough);
            unflush(flushed.headSet(closedThrough, true));
        }
        return end > mark;
    }

    private boolean writeEarly(long nowMicros) {
        long end = panes.nextEnd(closedThrough);
        for (; end != Panes.NONE && effortLeft > 0; end = panes.nextEnd(end)) {
            long written = end;
            if (flushed.add(written)) {
                write(written, true, nowMicros);
                flushedJournal.put(written, out -> out.signed(written));
            }
        }
        return end == Panes.NONE;
    }

    private void write(long end, boolean early, long nowMicros) {
        for (WindowRow row : rowsOf(end)) {
            outbox.row(rollup.table(), row.toRow(rollup, end));
            alerts.check(row, end, early, nowMicros);
        }
    }

    /** Says whether the warehouse has been sent every forming window that is due. */
    private boolean refresh(long nowMicros) {
        if (stale.isEmpty() && nowMicros >= nextRefreshMicros) {
            nextRefreshMicros = nowMicros + rollup.refreshMicros();
            // A window that waits only for a slower partition is about to close, and a backlog has thousands of them.
            long firstForming = windows.firstEnd(Math.max(closedThrough, watermark.unhindered(nowMicros)));
            for (long pane : changedPanes) {
                for (long end = Math.max(firstForming, windows.firstEnd(pane));
                        end <= windows.lastEnd(pane);
                        end += windows.slideMicros()) {
                    stale.add(end);
                }
            }
            changedPanes.clear();
        }
        // Closed and forming rows travel in separate batches, and a key's rows must stay in order.
        outbox.flush();
        while (!stale.isEmpty() && effortLeft > 0) {
            long end = requireNonNull(stale.pollFirst());
            if (end > closedThrough && !flushed.contains(end)) {
                rowsOf(end).forEach(row -> outbox.formingRow(rollup.table(), row.toRow(rollup, end)));
            }
        }
        outbox.flush();
        return stale.isEmpty() && changedPanes.isEmpty();
    }

    private List<WindowRow> rowsOf(long end) {
        List<WindowRow> rows = WindowRow.of(rollup, panes.window(end));
        effortLeft -= rows.size() + panes.weight(end) / TOTALS_PER_ROW;
        return rows;
    }

    private void unflush(Set<Long> ends) {
        ends.forEach(flushedJournal::remove);
        ends.clear();
    }

    private void save() {
        panes.save();
        watermark.save();
        if (closedThrough != savedClosedThrough) {
            closedJournal.put("through", out -> out.signed(closedThrough));
            savedClosedThrough = closedThrough;
        }
    }
}
