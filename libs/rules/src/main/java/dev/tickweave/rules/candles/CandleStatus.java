package dev.tickweave.rules.candles;

/** What a candle says about itself. The order is stored, so new values go last. */
enum CandleStatus {
    OPEN,
    COMPLETE,
    REPAIRED,
    INCOMPLETE,
    PARTIAL,
    SAMPLED;

    boolean isWhole() {
        return this == COMPLETE || this == REPAIRED;
    }
}
