package dev.tickweave.forecast.inputs;

import dev.tickweave.core.time.Micros;
import java.util.stream.LongStream;

/** The whole hours, on which forecasts are made. */
public final class Hours {
    private Hours() {}

    /** Those in {@code [from, to)}. */
    public static LongStream between(long fromMicros, long toMicros) {
        return LongStream.range(-Math.floorDiv(-fromMicros, Micros.HOUR), -Math.floorDiv(-toMicros, Micros.HOUR))
                .map(hour -> hour * Micros.HOUR);
    }
}
