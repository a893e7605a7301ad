package dev.tickweave.core.market;

/** What an instrument is a market in. */
public enum InstrumentKind {
    SPOT,
    PERPETUAL,
    FUTURE,
    OPTION
}
