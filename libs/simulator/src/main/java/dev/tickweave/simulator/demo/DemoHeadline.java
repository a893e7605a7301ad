package dev.tickweave.simulator.demo;

import dev.tickweave.core.json.Labels;
import dev.tickweave.core.time.Micros;

/**
 * A made-up headline, and what it does to its asset.
 *
 * @param move the fraction by which it moves the price
 * @param delayMicros how long after it the price starts to move
 * @param rampMicros how long the move takes
 */
record DemoHeadline(String title, Asset asset, long publishedMicros, double move, long delayMicros, long rampMicros) {
    static final String OUTLET = "Simulated Wire";
    static final String SITE = "https://simulated-wire.invalid/";
    static final String DESCRIPTION = "A made-up story for the Tickweave demo.";

    /** After this long the price has gone back to where it would have been. */
    static final long FELT_FOR = 2 * Micros.HOUR;

    private static final long VOLUME_FADES_IN = 3 * Micros.MINUTE;

    /** What makes the article the same one, whether it comes with the history or from the feed. */
    String link() {
        return SITE + publishedMicros / Micros.SECOND + "-" + Labels.of(asset);
    }

    /** How far it has moved the price at this time. */
    double effect(long timeMicros) {
        double age = (double) (timeMicros - publishedMicros - delayMicros);
        if (age <= 0) {
            return 0;
        }
        double left = Math.max(0, 1 - (double) (timeMicros - publishedMicros) / FELT_FOR);
        return move * Math.min(1, age / (double) rampMicros) * left;
    }

    /** How much it swells trade sizes at this time, as a multiple of the usual. */
    double excitement(long timeMicros) {
        double age = (double) (timeMicros - publishedMicros - delayMicros);
        return age <= 0 ? 0 : 400 * Math.abs(move) * StrictMath.exp(-age / VOLUME_FADES_IN);
    }
}
