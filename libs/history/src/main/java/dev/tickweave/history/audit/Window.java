package dev.tickweave.history.audit;

import dev.tickweave.core.time.Micros;

/** Names one candle. */
record Window(String instrument, String width, long startMicros) {
    static Window of(StoredRow trade, int minutes) {
        return new Window(
                trade.instrument(), minutes + "m", Micros.floor(trade.number("trade_time"), minutes * Micros.MINUTE));
    }

    long endMicros() {
        return startMicros + (width.equals("1m") ? 1 : 5) * Micros.MINUTE;
    }

    @Override
    public String toString() {
        return instrument + " " + width + " " + Micros.toIso(startMicros);
    }
}
