package dev.tickweave.history.audit;

import dev.tickweave.core.candle.Width;
import dev.tickweave.core.time.Micros;

/** Names one candle. */
record Window(String instrument, String width, long startMicros) {
    static Window of(StoredRow trade, int minutes) {
        return new Window(
                trade.instrument(), minutes + "m", Micros.floor(trade.number("trade_time"), minutes * Micros.MINUTE));
    }

    long endMicros() {
        return startMicros + Width.parse("width", width).micros();
    }

    @Override
    public String toString() {
        return instrument + " " + width + " " + Micros.toIso(startMicros);
    }
}
