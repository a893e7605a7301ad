package dev.tickweave.history.market;

import java.util.function.Consumer;

/** An {@link EventHistory} with a derivative's funding and open interest. */
public interface MarketHistory extends EventHistory {
    /** In any order. */
    void readings(Gauge gauge, long fromMicros, long toMicros, Consumer<GaugeReading> each);
}
