package dev.tickweave.core.market;

import dev.tickweave.core.json.Labels;

/** How a tick reached us. Only live ticks notify anyone. */
public enum Origin {
    LIVE,
    REFILL,
    REPLAY;

    private final String label = Labels.of(this);

    public String label() {
        return label;
    }
}
