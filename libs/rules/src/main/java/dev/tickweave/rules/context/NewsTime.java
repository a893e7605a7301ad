package dev.tickweave.rules.context;

import java.util.Comparator;

/** The two times by which articles are looked up. */
enum NewsTime {
    KNOWN,
    PUBLISHED;

    long of(Headline headline) {
        return this == KNOWN ? headline.knownMicros() : headline.publishedMicros();
    }

    Comparator<Headline> order() {
        return Comparator.comparingLong(this::of).thenComparing(Headline.BY_KNOWN);
    }
}
