package dev.tickweave.rules.rollups;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.rules.rollups.declaration.Formula.Statistic;
import dev.tickweave.rules.rollups.declaration.Windows;
import dev.tickweave.rules.task.Journal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/**
 * One rollup's totals, by pane and group. A commit writes one journal entry for each that it changed, however many
 * records changed it and however many windows it is part of.
 */
final class Panes {
    /** No window holds data. */
    static final long NONE = Long.MAX_VALUE;

    /**
     * What bounds a rollup's memory.
     *
     * @param groups in one pane
     * @param cells groups, summed over all open panes
     */
    record Limits(int groups, int cells) {
        static final Limits STATED = new Limits(100_000, 300_000);
    }

    private static final class Entry {
        final Totals totals;
        boolean stored;
        boolean changed;

        Entry(Totals totals, boolean stored) {
            this.totals = totals;
            this.stored = stored;
        }
    }

    private final Windows windows;
    private final List<Statistic> statistics;
    private final Limits limits;
    private final Journal journal;
    private final NavigableMap<Long, Map<String, Entry>> panes = new TreeMap<>();
    private final NavigableMap<Long, List<String>> unsaved = new TreeMap<>();
    private int cells;

    Panes(Windows windows, List<Statistic> statistics, Limits limits, Journal journal) {
        this.windows = windows;
        this.statistics = statistics;
        this.limits = limits;
        this.journal = journal;
        journal.restore(in -> {
            panes.computeIfAbsent(in.signed(), pane -> new HashMap<>())
                    .put(in.text(), new Entry(Totals.readFrom(in, statistics), true));
            cells++;
        });
    }

    /** Adds the cell's totals, or throws a {@link RefusedException} if it is new and there is no room. */
    void add(Shipment.Cell cell) {
        Map<String, Entry> groups = panes.getOrDefault(cell.pane, Map.of());
        Entry entry = groups.get(cell.group);
        if (entry != null) {
            entry.totals.merge(cell.totals);
        } else if (groups.size() >= limits.groups()) {
            throw Refusal.TOO_LARGE.because("its pane already has the limit of " + limits.groups() + " groups");
        } else if (cells >= limits.cells()) {
            throw Refusal.TOO_LARGE.because(
                    "the open panes already have the limit of " + limits.cells() + " groups in all");
        } else {
            entry = new Entry(cell.totals, false);
            panes.computeIfAbsent(cell.pane, pane -> new HashMap<>()).put(cell.group, entry);
            cells++;
        }
        if (!entry.changed) {
            entry.changed = true;
            unsaved.computeIfAbsent(cell.pane, pane -> new ArrayList<>()).add(cell.group);
        }
    }

    boolean isCrowded() {
        return cells > limits.cells() / 2;
    }

    Set<Long> starts() {
        return Collections.unmodifiableSet(panes.keySet());
    }

    /** The end of the first window with data that ends after this time, or {@link #NONE}. */
    long nextEnd(long afterMicros) {
        long end = windows.firstEnd(afterMicros);
        Long pane = panes.ceilingKey(end - windows.sizeMicros());
        return pane == null ? NONE : Math.max(end, windows.firstEnd(pane));
    }

    long lastEnd() {
        return panes.isEmpty() ? Watermark.NEVER : windows.lastEnd(panes.lastKey());
    }

    /** How many totals make up a window, which is the work of adding it up. */
    long weight(long end) {
        return panesOf(end).stream().mapToLong(Map::size).sum();
    }

    /** The totals of each group in a window. */
    Map<String, Totals> window(long end) {
        Map<String, Totals> window = new HashMap<>();
        for (Map<String, Entry> pane : panesOf(end)) {
            pane.forEach((group, entry) -> window.computeIfAbsent(group, unused -> new Totals(statistics))
                    .merge(entry.totals));
        }
        return window;
    }

    /** Forgets the panes whose windows all end at or before this time. */
    void dropThrough(long micros) {
        while (!panes.isEmpty() && windows.lastEnd(panes.firstKey()) <= micros) {
            Map.Entry<Long, Map<String, Entry>> pane = panes.pollFirstEntry();
            unsaved.remove(pane.getKey());
            cells -= pane.getValue().size();
            pane.getValue().forEach((group, entry) -> {
                if (entry.stored) {
                    journal.remove(pane.getKey() + " " + group);
                }
            });
        }
    }

    void save() {
        unsaved.forEach((pane, groups) -> {
            Map<String, Entry> entries = requireNonNull(panes.get(pane));
            for (String group : groups) {
                Entry entry = requireNonNull(entries.get(group));
                journal.put(
                        pane + " " + group,
                        out -> entry.totals.writeTo(out.signed(pane).text(group)));
                entry.stored = true;
                entry.changed = false;
            }
        });
        unsaved.clear();
    }

    private Collection<Map<String, Entry>> panesOf(long end) {
        return panes.subMap(end - windows.sizeMicros(), end).values();
    }
}
