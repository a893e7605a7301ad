package dev.tickweave.core.refusal;

import java.util.Locale;

/** Every reason to refuse a record. The same value labels the metric and fills {@code dead_letters.code}. */
public enum Refusal {
    NOT_JSON,
    MISSING_FIELD,
    BAD_VALUE,
    NOT_POSITIVE,
    OUT_OF_RANGE,
    BAD_TIME,
    IN_THE_FUTURE,
    /** A candle was given before its window had ended. */
    UNFINISHED,
    TOO_LARGE,
    TOO_LATE,
    /** The record contradicts one that was accepted earlier. */
    CONFLICT,
    /** Kafka deleted records before a store had read them. */
    EXPIRED,
    STORE_REFUSED;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    public RefusedException because(String reason) {
        return new RefusedException(this, reason);
    }
}
