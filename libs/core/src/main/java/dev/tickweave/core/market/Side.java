package dev.tickweave.core.market;

import dev.tickweave.core.json.Labels;

/** The side of the aggressor: the order that crossed the spread. */
public enum Side {
    BUY,
    SELL;

    private static final Side[] ALL = values();

    private final String label = Labels.of(this);

    public String label() {
        return label;
    }

    /** Reads {@code buy} or {@code sell}, in any letter case. */
    public static Side parse(String text) {
        return Labels.parse("side", text, ALL);
    }

    public Side opposite() {
        return this == BUY ? SELL : BUY;
    }
}
