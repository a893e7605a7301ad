package dev.tickweave.history.audit;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** What differs in each table, a sentence each, and how much was looked at. */
public final class Findings {
    /** Past this many in one table, differences are only counted. */
    private static final int MOST_KEPT = 50_000;

    /** What puts a difference right. */
    public enum Remedy {
        REJOIN,
        REPAIR,
        /** Two inputs contradict each other, and only the user knows which is wrong. */
        FORGET
    }

    private final Map<String, Map<String, Remedy>> differences = new TreeMap<>();
    private final Map<String, Long> unlisted = new HashMap<>();
    private final Map<String, Long> rows = new LinkedHashMap<>();
    private final List<String> holes = new ArrayList<>();
    private final Map<String, Long> checked = new LinkedHashMap<>();

    /** Every table of the lake, with its number of rows. */
    public Map<String, Long> rows() {
        return rows;
    }

    /** The first differences of one table. */
    public Set<String> differencesIn(String table) {
        return differences.getOrDefault(table, Map.of()).keySet();
    }

    public long countIn(String table) {
        return differencesIn(table).size() + unlisted.getOrDefault(table, 0L);
    }

    public long count() {
        return differences.keySet().stream().mapToLong(this::countIn).sum();
    }

    public Set<Remedy> remedies() {
        Set<Remedy> remedies = EnumSet.noneOf(Remedy.class);
        differences.values().forEach(table -> remedies.addAll(table.values()));
        return remedies;
    }

    /** Holes that {@code gaps} owns up to. They are listed, but are no difference. */
    public List<String> holes() {
        return holes;
    }

    /** How many of each thing were checked. */
    public Map<String, Long> checked() {
        return checked;
    }

    /** Drops what a later look no longer finds, as rows that were only on their way. */
    public void confirmBy(Findings later) {
        differences.forEach((table, found) -> found.keySet().retainAll(later.differencesIn(table)));
        unlisted.replaceAll((table, count) -> Math.min(count, later.unlisted.getOrDefault(table, 0L)));
    }

    void differs(String table, String what) {
        differs(table, what, Remedy.REPAIR);
    }

    void differs(String table, String what, Remedy remedy) {
        Map<String, Remedy> found = differences.computeIfAbsent(table, unused -> new LinkedHashMap<>());
        if (found.size() < MOST_KEPT) {
            found.put(what, remedy);
        } else {
            unlisted.merge(table, 1L, Long::sum);
        }
    }

    void checked(String what, long count) {
        checked.merge(what, count, Long::sum);
    }
}
