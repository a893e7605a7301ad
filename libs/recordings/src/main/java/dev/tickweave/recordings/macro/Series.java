package dev.tickweave.recordings.macro;

import dev.tickweave.core.macro.Frequency;
import dev.tickweave.core.macro.MacroValue;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Passes on one series' observations as macro values, holding back only the first few, which show its frequency. */
final class Series {
    private static final int TELLING_DATES = 24;
    private static final int MOST_HELD = 10_000;

    private final String indicator;
    private final Consumer<MacroValue> out;
    private final List<Observation> held = new ArrayList<>();
    private final NavigableSet<LocalDate> dates = new TreeSet<>();
    private @Nullable Frequency frequency;

    Series(String indicator, Consumer<MacroValue> out) {
        this.indicator = indicator;
        this.out = out;
    }

    void add(Observation observation) {
        if (frequency != null) {
            out.accept(observation.toValue(indicator, frequency));
            return;
        }
        held.add(observation);
        dates.add(observation.date());
        if (dates.size() >= TELLING_DATES || held.size() >= MOST_HELD) {
            flush();
        }
    }

    void flush() {
        if (!held.isEmpty()) {
            Frequency found = Frequencies.of(indicator, dates);
            held.forEach(observation -> out.accept(observation.toValue(indicator, found)));
            held.clear();
            frequency = found;
        }
    }
}
