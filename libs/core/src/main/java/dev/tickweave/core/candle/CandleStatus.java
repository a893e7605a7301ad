package dev.tickweave.core.candle;

import dev.tickweave.core.json.Labels;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a candle says about itself, and how candles rank by it. The order is stored, so new values go last. */
public enum CandleStatus {
    OPEN(0),
    COMPLETE(7),
    REPAIRED(6),
    INCOMPLETE(1),
    PARTIAL(2),
    SAMPLED(3),
    /** A venue's own candle. */
    REPORTED(5),
    /** Closed, from a feed whose ids prove nothing. */
    UNVERIFIED(4);

    private static final Map<String, CandleStatus> BY_LABEL =
            Stream.of(values()).collect(Collectors.toUnmodifiableMap(CandleStatus::label, status -> status));

    private final int strength;
    private final String label = Labels.of(this);

    CandleStatus(int strength) {
        this.strength = strength;
    }

    /** The status that a row of {@code candles} names. */
    public static CandleStatus of(String label) {
        CandleStatus status = BY_LABEL.get(label);
        return status == null ? Labels.parse("status", label, values()) : status;
    }

    public String label() {
        return label;
    }

    /** Whether trades prove that nothing is missing. */
    public boolean isWhole() {
        return this == COMPLETE || this == REPAIRED;
    }

    /** For one window, a candle that is proved whole outranks a reported one, which outranks the rest. */
    public boolean outranks(CandleStatus other) {
        return !other.isWhole() && (isWhole() || (this == REPORTED && other != REPORTED));
    }

    /** The status of a candle that is built from a part of each. */
    public CandleStatus weakest(CandleStatus other) {
        return other.strength < strength ? other : this;
    }
}
