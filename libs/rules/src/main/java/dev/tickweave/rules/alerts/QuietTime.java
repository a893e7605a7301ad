package dev.tickweave.rules.alerts;

import dev.tickweave.rules.task.Journal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;

/** Keeps alerts of one kind apart in event time. It looks both ways, as a refill can find an earlier start. */
final class QuietTime {
    private static final int MOST_REMEMBERED = 64;

    private final long lengthMicros;
    private final Journal journal;
    /** Oldest raised first. */
    private final Deque<Long> raised = new ArrayDeque<>();

    QuietTime(long lengthMicros, Journal journal) {
        this.lengthMicros = lengthMicros;
        this.journal = journal;
        journal.restore(in -> raised.addAll(in.each(in::signed)));
    }

    /** Whether an alert may be raised at this time; if so, it counts as raised. */
    boolean tryRaise(long timeMicros) {
        for (Iterator<Long> latest = raised.descendingIterator(); latest.hasNext(); ) {
            if (Math.abs(timeMicros - latest.next()) < lengthMicros) {
                return false;
            }
        }
        raised.add(timeMicros);
        if (raised.size() > MOST_REMEMBERED) {
            raised.remove();
        }
        journal.put("", out -> out.each(raised, out::signed));
        return true;
    }
}
