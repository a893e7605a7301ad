package dev.tickweave.forecast.inputs;

/**
 * What the market did over a horizon.
 *
 * @param variance the sum of squared five-minute log returns
 * @param recorded whether enough of the horizon has candles for a model to learn from it
 */
public record Realized(double variance, double logReturn, boolean recorded) {
    /** A span in which the price never moved is an outage, and has no finite loss. */
    public boolean canBeScored() {
        return recorded && variance > 0;
    }
}
