package dev.tickweave.rules.alerts.custom;

import static java.util.Objects.requireNonNull;

import dev.tickweave.rules.task.Journal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** When each rule last fired for one instrument. It goes by the rule's name, and so outlasts an edit of the rule. */
final class RuleMemory {
    /** Before any time, and safe to subtract from. */
    static final long NEVER = Long.MIN_VALUE / 2;

    /** More than one, since history may be judged between live ticks. */
    private static final int MOST_REMEMBERED = 8;

    private final Journal journal;

    /** Oldest raised first. */
    private final Map<String, List<Long>> raised = new HashMap<>();

    private final Set<String> unsaved = new HashSet<>();

    RuleMemory(Journal journal) {
        this.journal = journal;
        journal.restore(in -> raised.put(in.text(), new ArrayList<>(in.each(in::signed))));
    }

    /** When the quiet time that this moment lies in ends, on either side of an alert; else {@link #NEVER}. */
    long quietUntil(AlertRule rule, long timeMicros) {
        long until = NEVER;
        for (long alert : raised.getOrDefault(rule.name(), List.of())) {
            if (Math.abs(timeMicros - alert) < rule.quietMicros()) {
                until = Math.max(until, alert + rule.quietMicros());
            }
        }
        return until;
    }

    long lastBefore(AlertRule rule, long timeMicros) {
        long last = NEVER;
        for (long alert : raised.getOrDefault(rule.name(), List.of())) {
            last = alert < timeMicros ? Math.max(last, alert) : last;
        }
        return last;
    }

    void add(AlertRule rule, long timeMicros) {
        List<Long> times = raised.computeIfAbsent(rule.name(), unused -> new ArrayList<>());
        times.add(timeMicros);
        if (times.size() > MOST_REMEMBERED) {
            // The newest stays, however much history is judged after it.
            times.remove(times.get(0).equals(Collections.max(times)) ? 1 : 0);
        }
        unsaved.add(rule.name());
    }

    void save() {
        for (String name : unsaved) {
            journal.put(name, out -> out.text(name).each(requireNonNull(raised.get(name)), out::signed));
        }
        unsaved.clear();
    }
}
