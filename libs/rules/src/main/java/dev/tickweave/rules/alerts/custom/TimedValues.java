package dev.tickweave.rules.alerts.custom;

import dev.tickweave.rules.task.Journal;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The funding rates, liquidations or forecasts of one instrument that came last, by their time. Each is taken once. */
final class TimedValues {
    private static final int MOST_VALUES = 5_000;

    /** @param tag tells apart the values of one moment */
    record Value(long timeMicros, long tag, double amount) {
        String key() {
            return timeMicros + " " + tag;
        }
    }

    private final Journal journal;
    private final Journal droppedJournal;
    private final NavigableSet<Value> values =
            new TreeSet<>(Comparator.comparingLong(Value::timeMicros).thenComparingLong(Value::tag));
    private final Deque<Value> byArrival = new ArrayDeque<>();

    /** The span of the values that made room. One that comes for it may be a repeat, so it is not taken. */
    private long droppedFrom = Long.MAX_VALUE;

    private long droppedTo = Long.MIN_VALUE;

    TimedValues(Journal sections) {
        journal = sections.section("values");
        droppedJournal = sections.section("dropped");
        journal.restore(in -> values.add(new Value(in.signed(), in.signed(), in.real())));
        byArrival.addAll(values);
        droppedJournal.restore(in -> {
            droppedFrom = in.signed();
            droppedTo = in.signed();
        });
    }

    /** Says whether it was new. */
    boolean add(Value value) {
        if ((value.timeMicros() >= droppedFrom && value.timeMicros() <= droppedTo) || !values.add(value)) {
            return false;
        }
        byArrival.add(value);
        journal.put(
                value.key(),
                out -> out.signed(value.timeMicros()).signed(value.tag()).real(value.amount()));
        if (values.size() > MOST_VALUES) {
            Value oldest = byArrival.remove();
            values.remove(oldest);
            journal.remove(oldest.key());
            droppedFrom = Math.min(droppedFrom, oldest.timeMicros());
            droppedTo = Math.max(droppedTo, oldest.timeMicros());
            droppedJournal.put("", out -> out.signed(droppedFrom).signed(droppedTo));
        }
        return true;
    }

    @Nullable
    Value latest(long timeMicros) {
        return values.floor(endOf(timeMicros));
    }

    /** The greatest long if there is none. */
    long nextAfter(long timeMicros) {
        Value next = values.higher(endOf(timeMicros));
        return next == null ? Long.MAX_VALUE : next.timeMicros();
    }

    /** Both bounds are inclusive. */
    Collection<Value> between(long fromMicros, long toMicros) {
        return values.subSet(endOf(fromMicros - 1), false, endOf(toMicros), true);
    }

    private static Value endOf(long timeMicros) {
        return new Value(timeMicros, Long.MAX_VALUE, 0);
    }
}
