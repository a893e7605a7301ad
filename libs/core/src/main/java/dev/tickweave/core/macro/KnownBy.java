package dev.tickweave.core.macro;

/** What a macro value's {@code known_at} rests on. */
public enum KnownBy {
    /** The end of the day on which the source says it was released. */
    RELEASE,
    /** The moment someone saw it. */
    SIGHTING,
    /** A cautious lag after the end of its period. */
    ESTIMATE
}
