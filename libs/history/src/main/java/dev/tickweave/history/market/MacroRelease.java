package dev.tickweave.history.market;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * One value of an indicator for the period that starts on {@code period}.
 *
 * @param estimated whether {@code knownMicros} is a guess from the usual lag
 */
public record MacroRelease(String indicator, LocalDate period, double value, long knownMicros, boolean estimated) {
    /**
     * For each indicator, the releases that became its current value, in order and one for each moment. A revision of
     * an older period is not among them, nor is an estimate of a period that a dated release has already given.
     */
    public static Map<String, List<MacroRelease>> timelines(List<MacroRelease> releases) {
        List<MacroRelease> inOrder = new ArrayList<>(releases);
        // An estimate can stand a microsecond before the dated release of its period, and must still yield to it.
        inOrder.sort(
                Comparator.comparingLong((MacroRelease release) -> release.knownMicros + (release.estimated ? 1 : 0))
                        .thenComparing(MacroRelease::period)
                        .thenComparing(MacroRelease::estimated));
        Map<String, List<MacroRelease>> timelines = new TreeMap<>();
        for (MacroRelease release : inOrder) {
            List<MacroRelease> timeline = timelines.computeIfAbsent(release.indicator, unused -> new ArrayList<>());
            int last = timeline.size() - 1;
            if (last < 0 || release.replaces(timeline.get(last))) {
                if (last >= 0 && timeline.get(last).knownMicros == release.knownMicros) {
                    timeline.remove(last);
                }
                timeline.add(release);
            }
        }
        return timelines;
    }

    private boolean replaces(MacroRelease current) {
        return period.isAfter(current.period) || (period.equals(current.period) && !estimated);
    }
}
