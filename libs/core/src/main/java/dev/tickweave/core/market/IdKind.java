package dev.tickweave.core.market;

import dev.tickweave.core.json.Labels;

/** What the ids of a feed can show. Each kind identifies a trade; only some give its order, or prove that none is lost. */
public enum IdKind {
    /** Each trade's id is the last plus one. A record of several trades covers as many ids. */
    CONSECUTIVE,
    /** Each record's id is the last plus one, however many fills it merges. */
    AGGREGATE,
    /** Later trades have higher ids, but ids are skipped with nothing lost. */
    RISING,
    /** The ids are text or hashes, or there are none. */
    OPAQUE;

    private final String label = Labels.of(this);

    public String label() {
        return label;
    }

    /** Whether an id that is missing is a trade that is missing. */
    public boolean proves() {
        return this == CONSECUTIVE || this == AGGREGATE;
    }

    /**
     * Whether trades of that kind can join an instrument that is recorded with this one. A few rising ids may well look
     * consecutive; any other pair are two numberings of the same trades, which would be counted twice.
     */
    public boolean admits(IdKind other) {
        return this == other || (this == RISING && other == CONSECUTIVE);
    }
}
