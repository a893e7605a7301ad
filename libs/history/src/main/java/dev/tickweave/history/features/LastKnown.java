package dev.tickweave.history.features;

import dev.tickweave.core.time.Micros;
import dev.tickweave.history.market.GaugeReading;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The last reading of a figure at the end of each step. It keeps one reading a step, however many it is given. */
final class LastKnown {
    private final long stepMicros;
    private final long lifetimeMicros;
    private final NavigableMap<Long, GaugeReading> byStepEnd = new TreeMap<>();

    /** A reading is no longer used once it is older than {@code lifetimeMicros}. */
    LastKnown(long stepMicros, long lifetimeMicros) {
        this.stepMicros = stepMicros;
        this.lifetimeMicros = lifetimeMicros;
    }

    void add(GaugeReading reading) {
        long end = Micros.floor(reading.timeMicros() + stepMicros - 1, stepMicros);
        byStepEnd.merge(end, reading, (one, other) -> one.timeMicros() > other.timeMicros() ? one : other);
    }

    /** NaN if there is none. */
    double at(long stepEndMicros) {
        Map.Entry<Long, GaugeReading> last = byStepEnd.floorEntry(stepEndMicros);
        return last == null || stepEndMicros - last.getValue().timeMicros() > lifetimeMicros
                ? Double.NaN
                : last.getValue().value();
    }

    boolean isEmpty() {
        return byStepEnd.isEmpty();
    }
}
