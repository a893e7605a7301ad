package dev.tickweave.forecast.inputs;

import dev.tickweave.core.json.Labels;

/** Inputs that are judged together. */
public enum InputGroup {
    VOLATILITY,
    RETURNS,
    RANGES,
    VOLUME,
    CALENDAR,
    HEADLINES,
    MACRO,
    FUNDING;

    /** Whether it comes from outside the candles. Such a group is used only where it is shown to help. */
    public boolean isOptional() {
        return this == HEADLINES || this == MACRO || this == FUNDING;
    }

    public String label() {
        return Labels.of(this);
    }
}
