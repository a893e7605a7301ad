package dev.tickweave.rules.candles;

import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.task.Journal;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** One instrument's minute closes and volumes, for looking back. It holds the newest hours and those last written. */
public final class MinuteHistory {
    /** An article may come a day late, and its impact starts before it. */
    private static final int NEWEST_HOURS = 36;

    private static final int MOST_HOURS = NEWEST_HOURS + 24;

    private final Journal journal;
    private final NavigableMap<Long, Minute> minutes = new TreeMap<>();
    /** Least recently written first. */
    private final Set<Long> hours = new LinkedHashSet<>();

    private final Set<Long> changedHours = new TreeSet<>();

    public MinuteHistory(Journal journal) {
        this.journal = journal;
        journal.restore(
                in -> in.each(() -> Minute.readFrom(in)).forEach(minute -> minutes.put(minute.startMicros(), minute)));
        minutes.keySet().forEach(start -> hours.add(Micros.floor(start, Micros.HOUR)));
    }

    public @Nullable Minute lastBefore(long timeMicros) {
        Map.Entry<Long, Minute> minute = minutes.lowerEntry(timeMicros);
        return minute == null ? null : minute.getValue();
    }

    public @Nullable Minute firstFrom(long timeMicros) {
        Map.Entry<Long, Minute> minute = minutes.ceilingEntry(timeMicros);
        return minute == null ? null : minute.getValue();
    }

    /** Over {@code [from, to)}. */
    public double volume(long fromMicros, long toMicros) {
        return minutes.subMap(fromMicros, toMicros).values().stream()
                .mapToDouble(Minute::volume)
                .sum();
    }

    /** Call after all that reads the history in a commit, since it forgets old hours. */
    public void save() {
        if (hours.size() > MOST_HOURS) {
            long keptFrom = hours.stream()
                    .sorted(Comparator.reverseOrder())
                    .skip(NEWEST_HOURS - 1)
                    .findFirst()
                    .orElseThrow();
            for (Iterator<Long> oldest = hours.iterator(); hours.size() > MOST_HOURS; ) {
                long hour = oldest.next();
                if (hour < keptFrom) {
                    oldest.remove();
                    changedHours.remove(hour);
                    minutesOf(hour).clear();
                    journal.remove(hour);
                }
            }
        }
        for (long hour : changedHours) {
            journal.put(hour, out -> out.each(minutesOf(hour).values(), minute -> minute.writeTo(out)));
        }
        changedHours.clear();
    }

    /** Says whether this changed anything. */
    boolean put(Minute minute) {
        if (minute.equals(minutes.put(minute.startMicros(), minute))) {
            return false;
        }
        long hour = Micros.floor(minute.startMicros(), Micros.HOUR);
        hours.remove(hour);
        hours.add(hour);
        changedHours.add(hour);
        return true;
    }

    private SortedMap<Long, Minute> minutesOf(long hour) {
        return minutes.subMap(hour, hour + Micros.HOUR);
    }
}
