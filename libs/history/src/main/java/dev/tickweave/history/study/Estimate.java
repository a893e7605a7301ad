package dev.tickweave.history.study;

/**
 * A mean over events, beside what is usual at their hours of the week.
 *
 * @param overall the mean at any hour, which misleads where events keep to busy or quiet hours
 * @param low with {@code high}, the 95% interval of the {@link #excess}; NaN where the events are too few for one
 */
public record Estimate(int count, double mean, double baseline, double overall, double low, double high) {
    public enum Verdict {
        HIGHER,
        LOWER,
        COULD_BE_CHANCE,
        TOO_FEW
    }

    public double excess() {
        return mean - baseline;
    }

    public Verdict verdict() {
        if (Double.isNaN(low)) {
            return Verdict.TOO_FEW;
        }
        if (low > 0) {
            return Verdict.HIGHER;
        }
        return high < 0 ? Verdict.LOWER : Verdict.COULD_BE_CHANCE;
    }

    public boolean isBeyondChance() {
        return low > 0 || high < 0;
    }
}
