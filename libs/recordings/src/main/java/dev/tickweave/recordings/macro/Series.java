package dev.tickweave.recordings.macro;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.macro.Frequency;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.core.refusal.Refusal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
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
    /** Each period's last observation. The calendar bounds it, however many vintages there are. */
    private final Map<LocalDate, Observation> latest = new HashMap<>();

    private @Nullable Frequency frequency;

    Series(String indicator, Consumer<MacroValue> out) {
        this.indicator = indicator;
        this.out = out;
    }

    /** Takes the source's word for the frequency of the observations from here on. */
    void stated(Frequency given) {
        flush();
        frequency = given;
    }

    void add(Observation observation) {
        requireOneValue(observation);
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

    /** Two series under one name would revise each other. */
    private void requireOneValue(Observation next) {
        Observation before = latest.put(next.date(), next);
        if (before != null
                && before.value().compareTo(next.value()) != 0
                && Objects.equals(before.releaseDay(), next.releaseDay())
                && Objects.equals(before.presentDay(), next.presentDay())) {
            throw Refusal.CONFLICT.because(indicator + " has both " + Decimals.toPlain(before.value()) + " and "
                    + Decimals.toPlain(next.value()) + " for " + next.date()
                    + "; name each row's series under series_id, or a revision's day under release_date");
        }
    }
}
