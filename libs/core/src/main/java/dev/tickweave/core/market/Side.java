package dev.tickweave.core.market;

import dev.tickweave.core.json.Labels;

/** The side of the aggressor: the order that crossed the spread. */
public enum Side {
    BUY,
    SELL;

    private final String label = Labels.of(this);

    public String label() {
        return label;
    }

    public Side opposite() {
        return this == BUY ? SELL : BUY;
    }
}
