package dev.tickweave.history.market;

/** A figure of a derivative that is read from time to time. */
public enum Gauge {
    /** The funding rate that was paid at a settlement. */
    SETTLED_FUNDING,
    /** The rate that the venue expects for the next settlement. */
    RUNNING_FUNDING,
    OPEN_INTEREST
}
