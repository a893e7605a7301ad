package dev.tickweave.history.stores;

import java.util.Collection;
import java.util.function.LongConsumer;

/** Told before each day of an edit's work. It may throw to end the edit. */
@FunctionalInterface
public interface DayProgress {
    /** What it is {@code doing} is a capitalised phrase, such as "Joining again". */
    void at(String doing, int daysDone, int days);

    default void forEach(String doing, Collection<Long> days, LongConsumer work) {
        int done = 0;
        for (long day : days) {
            at(doing, done++, days.size());
            work.accept(day);
        }
    }
}
