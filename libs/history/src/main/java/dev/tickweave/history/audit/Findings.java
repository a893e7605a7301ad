package dev.tickweave.history.audit;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What differs, a sentence each, and how much was looked at. */
public final class Findings {
    private static final int MOST_KEPT = 100_000;

    private final Set<String> differences = new LinkedHashSet<>();
    private final List<String> holes = new ArrayList<>();
    private final Map<String, Long> checked = new LinkedHashMap<>();

    public Set<String> differences() {
        return differences;
    }

    /** Holes that {@code gaps} owns up to. They are listed, but are no difference. */
    public List<String> holes() {
        return holes;
    }

    /** How many of each thing were checked. */
    public Map<String, Long> checked() {
        return checked;
    }

    void differs(String table, String what) {
        if (differences.size() < MOST_KEPT) {
            differences.add(table + ": " + what);
        }
    }

    void checked(String what, long count) {
        checked.merge(what, count, Long::sum);
    }
}
