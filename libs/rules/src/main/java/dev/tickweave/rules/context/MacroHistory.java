package dev.tickweave.rules.context;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.macro.KnownBy;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.rules.context.ContextChange.ReleaseForgotten;
import dev.tickweave.rules.context.ContextChange.ReleaseKnown;
import dev.tickweave.rules.task.Journal;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every macro release seen, and what they add up to at any moment. */
public final class MacroHistory {
    private static final int MOST_SNAPSHOTS = 64;

    private final Journal releases;
    private final Journal firstPolls;
    private final Map<String, Indicator> indicators = new TreeMap<>();
    private final NavigableSet<Long> changeTimes = new TreeSet<>();
    private final Map<Long, String> snapshots = new HashMap<>();
    private final Map<String, NavigableMap<Long, ReleaseKnown>> newPeriods = new HashMap<>();
    private final List<ReleaseKnown> admitted = new ArrayList<>();

    MacroHistory(Journal journal) {
        releases = journal.section("releases");
        firstPolls = journal.section("polls");
        releases.restore(
                in -> index(in.text(), new Indicator.Release(in.signed(), in.signed(), in.decimal(), in.bool())));
        firstPolls.restore(in -> indicator(in.text()).firstPoll = new Indicator.FirstPoll(in.signed(), in.signed()));
    }

    /** Just these releases, held in memory. */
    public static MacroHistory of(Collection<ReleaseKnown> releases) {
        MacroHistory history = new MacroHistory(Journal.none());
        releases.forEach(history::put);
        return history;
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

    /** By when they became known, the releases that brought a later period than any before. Revisions are left out. */
    public NavigableMap<Long, ReleaseKnown> newPeriods(String indicator) {
        return newPeriods.computeIfAbsent(indicator, name -> {
            NavigableMap<Long, ReleaseKnown> found = new TreeMap<>();
            releases()
                    .filter(release -> release.indicator().equalsIgnoreCase(name))
                    .sorted(Comparator.comparingLong(ReleaseKnown::knownMicros))
                    .forEachOrdered(release -> {
                        if (found.isEmpty()
                                || release.epochDay()
                                        > found.lastEntry().getValue().epochDay()) {
                            found.put(release.knownMicros(), release);
                        }
                    });
            return found;
        });
    }

    /** The releases that were found to be new since the last call. Only the task that admits the inputs has any. */
    public List<ReleaseKnown> takeAdmitted() {
        List<ReleaseKnown> taken = List.copyOf(admitted);
        admitted.clear();
        return taken;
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
            put(asKnown(added));
            admitted.add(asKnown(added));
        }
        return added;
    }

    /** Stores a release that has been admitted, in place of any of the same period and time. */
    void put(ReleaseKnown known) {
        String name = known.indicator();
        indicator(name).remove(known.epochDay(), known.knownMicros());
        index(name, new Indicator.Release(known.epochDay(), known.knownMicros(), known.value(), known.estimated()));
        releases.put(
                keyOf(name, known.epochDay(), known.knownMicros()),
                out -> out.text(name)
                        .signed(known.epochDay())
                        .signed(known.knownMicros())
                        .decimal(known.value())
                        .bool(known.estimated()));
    }

    /** An indicator that loses its last release starts afresh, so that its next poll brings history again. */
    void remove(ReleaseForgotten release) {
        String name = release.indicator();
        if (indicator(name).remove(release.epochDay(), release.knownMicros())) {
            releases.remove(keyOf(name, release.epochDay(), release.knownMicros()));
            snapshots.clear();
            newPeriods.clear();
        }
        if (indicator(name).releases().findAny().isEmpty()) {
            indicators.remove(name);
            firstPolls.remove(name);
        }
    }

    /** By indicator, period and time. */
    Stream<ReleaseKnown> releases() {
        return indicators.entrySet().stream()
                .flatMap(indicator -> indicator
                        .getValue()
                        .releases()
                        .map(release -> new ReleaseKnown(
                                indicator.getKey(),
                                release.epochDay(),
                                release.knownMicros(),
                                release.value(),
                                release.estimated())));
    }

    static ReleaseKnown asKnown(MacroValue release) {
        return new ReleaseKnown(
                release.indicator(),
                release.date().toEpochDay(),
                release.knownMicros(),
                release.value(),
                release.knownBy() == KnownBy.ESTIMATE);
    }

    private static String keyOf(String name, long epochDay, long knownMicros) {
        return epochDay + " " + knownMicros + " " + name;
    }

    private void index(String name, Indicator.Release release) {
        indicator(name).add(release);
        changeTimes.add(release.knownMicros());
        newPeriods.clear();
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
