package dev.tickweave.sentiment;

import java.util.Locale;

/** The class of a sentiment score. */
public enum Tone {
    POSITIVE,
    NEUTRAL,
    NEGATIVE;

    /** A score this far from zero, or further, is not neutral. */
    public static final double THRESHOLD = 0.15;

    public static Tone of(double score) {
        if (score >= THRESHOLD) {
            return POSITIVE;
        }
        return score <= -THRESHOLD ? NEGATIVE : NEUTRAL;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
