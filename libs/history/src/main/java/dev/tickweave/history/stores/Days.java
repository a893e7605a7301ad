package dev.tickweave.history.stores;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.time.Micros;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongPredicate;

/** A set of UTC days, as runs. It tests a day by any time in it. */
public final class Days implements LongPredicate {
    /** From each run's first day to its last, in days since the epoch. */
    private final NavigableMap<Long, Long> runs = new TreeMap<>();

    public static Days all() {
        return new Days().add(Long.MIN_VALUE, Long.MAX_VALUE);
    }

    /** Adds every day that {@code [from, to)} touches. */
    public Days add(long fromMicros, long toMicros) {
        return addRun(Math.floorDiv(fromMicros, Micros.DAY), Math.floorDiv(toMicros - 1, Micros.DAY));
    }

    public Days addAll(Days other) {
        other.runs.forEach(this::addRun);
        return this;
    }

    @Override
    public boolean test(long timeMicros) {
        long day = Math.floorDiv(timeMicros, Micros.DAY);
        Map.Entry<Long, Long> run = runs.floorEntry(day);
        return run != null && run.getValue() >= day;
    }

    public boolean isEmpty() {
        return runs.isEmpty();
    }

    /** These days, and the one on either side of each. */
    public Days widened() {
        Days wider = new Days();
        runs.forEach((first, last) -> wider.addRun(first - 1, last + 1));
        return wider;
    }

    public Days sharedWith(Days other) {
        Days shared = new Days();
        runs.forEach((first, last) -> other.runs.headMap(last, true).forEach((otherFirst, otherLast) -> {
            if (otherLast >= first) {
                shared.addRun(Math.max(first, otherFirst), Math.min(last, otherLast));
            }
        }));
        return shared;
    }

    public ArrayNode toJson() {
        ArrayNode json = Json.MAPPER.createArrayNode();
        runs.forEach((first, last) -> json.addArray().add(first).add(last));
        return json;
    }

    public static Days ofJson(JsonNode json) {
        Days days = new Days();
        json.forEach(run -> days.addRun(run.path(0).asLong(), run.path(1).asLong()));
        return days;
    }

    private Days addRun(long first, long last) {
        Map.Entry<Long, Long> before = runs.floorEntry(first);
        long from = before != null && before.getValue() >= first - 1 ? before.getKey() : first;
        SortedMap<Long, Long> swallowed = runs.subMap(from, true, last + 1, true);
        long to = swallowed.isEmpty() ? last : Math.max(last, requireNonNull(swallowed.get(swallowed.lastKey())));
        swallowed.clear();
        runs.put(from, to);
        return this;
    }
}
