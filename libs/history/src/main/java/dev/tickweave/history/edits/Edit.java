package dev.tickweave.history.edits;

import dev.tickweave.history.forget.Selection;
import dev.tickweave.history.stores.Days;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;

/** A change to what is stored. Making one twice, or again after it was cut short, gives what making it once does. */
public sealed interface Edit {
    /** The name of the command that it belongs to. */
    String command();

    /**
     * Joins whatever rows that arrive from now on make out of date. Only {@link ArrivalLog} can say what that is.
     *
     * @param offsets where the table topics ended when it was made
     * @param stored the days that had rows then
     * @param hadMacro whether any macro value was stored then
     */
    record AfterArrivals(Map<TopicPartition, Long> offsets, long markedMicros, Days stored, boolean hadMacro)
            implements Edit {
        @Override
        public String command() {
            return "replay";
        }
    }

    /**
     * Joins stored rows again.
     *
     * @param correctsMacro whether estimated macro values are corrected first
     * @param rescored the days of publication whose articles are scored and tagged again first
     */
    record Join(Days trades, Days candles, boolean correctsMacro, Days rescored) implements Edit {
        @Override
        public String command() {
            return "rejoin";
        }

        /** Leaves out the days from this time on. */
        public Join before(long timeMicros) {
            Days earlier = new Days().add(Long.MIN_VALUE, timeMicros);
            return new Join(
                    trades.sharedWith(earlier),
                    candles.sharedWith(earlier),
                    correctsMacro,
                    rescored.sharedWith(earlier));
        }

        Join widenedBy(Days days) {
            return new Join(
                    new Days().addAll(trades).addAll(days),
                    new Days().addAll(candles).addAll(days),
                    correctsMacro,
                    rescored);
        }
    }

    /** Takes rows back. {@code affected} are the days that they bore on, which cannot be told once they are gone. */
    record Forget(Selection selection, Days affected) implements Edit {
        @Override
        public String command() {
            return "forget";
        }
    }

    /** Brings everything into agreement. */
    record Repair() implements Edit {
        @Override
        public String command() {
            return "repair";
        }
    }
}
