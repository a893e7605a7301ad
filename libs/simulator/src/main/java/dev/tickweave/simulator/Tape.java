package dev.tickweave.simulator;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Trade;
import java.util.List;
import java.util.function.LongFunction;

/** One instrument's trades, past and future, with unbroken ids and times that never go back. */
public interface Tape {
    long firstId();

    long lastId();

    Trade trade(long id);

    default Instrument instrument() {
        return trade(firstId()).instrument();
    }

    /** The last trade at or before this time, or the id before the first if there is none. */
    default long lastIdAt(long timeMicros) {
        long low = firstId() - 1;
        long high = lastId();
        while (low < high) {
            long middle = high - (high - low) / 2;
            if (trade(middle).timeMicros() <= timeMicros) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    /** A tape of recorded trades, in id order. */
    static Tape of(List<Trade> trades) {
        List<Trade> copy = List.copyOf(trades);
        long first = copy.get(0).id();
        for (int i = 0; i < copy.size(); i++) {
            if (copy.get(i).id() != first + i) {
                throw new IllegalArgumentException("The tape lacks trade " + (first + i));
            }
        }
        return of(first, first + copy.size() - 1, id -> copy.get((int) (id - first)));
    }

    /** A tape whose trades are worked out on demand, so that its length costs no memory. */
    static Tape of(long firstId, long lastId, LongFunction<Trade> trades) {
        return new Tape() {
            @Override
            public long firstId() {
                return firstId;
            }

            @Override
            public long lastId() {
                return lastId;
            }

            @Override
            public Trade trade(long id) {
                return trades.apply(id);
            }
        };
    }
}
