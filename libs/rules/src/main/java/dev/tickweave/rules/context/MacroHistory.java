package dev.tickweave.rules.context;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.macro.KnownBy;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.rules.task.Journal;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Every macro release seen, and what they add up to at any moment. */
public final class MacroHistory {
    private static final int MOST_SNAPSHOTS = 64;

    private final Journal releases;
    private final Journal firstPolls;
    private final Map<String, Indicator> indicators = new TreeMap<>();
    private final NavigableSet<Long> changeTimes = new TreeSet<>();
    private final Map<Long, String> snapshots = new HashMap<>();

    MacroHistory(Journal journal) {
        releases = journal.section("releases");
        firstPolls = journal.section("polls");
        releases.restore(
                in -> index(in.text(), new Indicator.Release(in.signed(), in.signed(), in.decimal(), in.bool())));
        firstPolls.restore(in -> indicator(in.text()).firstPoll = new Indicator.FirstPoll(in.signed(), in.signed()));
    }

    /** A JSON object from each indicator to its value as known at this time; empty if none was. */
    public String knownAt(long timeMicros) {
        Long changed = changeTimes.floor(timeMicros);
        if (changed == null) {
            return "{}";
        }
        if (snapshots.size() > MOST_SNAPSHOTS) {
            snapshots.clear();
        }
        return snapshots.computeIfAbsent(changed, this::snapshot);
    }

    /** Stores a record, and returns it as the new release that it is; null if it is a repeat. */
    @Nullable
    MacroValue add(MacroValue record, long sentMicros) {
        String name = record.indicator();
        Indicator indicator = indicator(name);
        MacroValue added = indicator.newRelease(record, sentMicros);
        if (indicator.notePoll(record)) {
            Indicator.FirstPoll poll = requireNonNull(indicator.firstPoll);
            firstPolls.put(name, out -> out.text(name).signed(poll.seenMicros()).signed(poll.latestEpochDay()));
        }
        if (added != null) {
            long day = added.date().toEpochDay();
            boolean estimated = added.knownBy() == KnownBy.ESTIMATE;
            index(name, new Indicator.Release(day, added.knownMicros(), added.value(), estimated));
            releases.put(
                    day + " " + added.knownMicros() + " " + name,
                    out -> out.text(name)
                            .signed(day)
                            .signed(added.knownMicros())
                            .decimal(added.value())
                            .bool(estimated));
        }
        return added;
    }

    private void index(String name, Indicator.Release release) {
        indicator(name).add(release);
        changeTimes.add(release.knownMicros());
        snapshots.clear();
    }

    private Indicator indicator(String name) {
        return indicators.computeIfAbsent(name, unused -> new Indicator());
    }

    private String snapshot(long timeMicros) {
        ObjectNode values = Json.object();
        indicators.forEach((name, indicator) -> {
            BigDecimal value = indicator.knownAt(timeMicros);
            if (value != null) {
                values.put(name, value.stripTrailingZeros());
            }
        });
        return Json.toText(values);
    }
}
