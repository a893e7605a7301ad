package dev.tickweave.venues.backfill;

/** A kind of history that can be downloaded. */
public enum Dataset {
    CANDLES,
    TRADES,
    FUNDING
}
