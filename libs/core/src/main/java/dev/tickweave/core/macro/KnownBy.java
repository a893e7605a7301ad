package dev.tickweave.core.macro;

/** What a macro value's {@code known_at} rests on. */
public enum KnownBy {
    /** The day on which the source says it was released: its report's fixed hour, or else the day's end. */
    RELEASE,
    /** The moment someone saw it. */
    SIGHTING,
    /** Its series' release schedule, or a cautious lag after the end of its period. */
    ESTIMATE
}
