package dev.tickweave.forecast.scoring;

import java.util.Arrays;

/** The usual loss for a forecast of variance. It is zero for a perfect one, and the same at any scale. */
public final class Qlike {
    private Qlike() {}

    public static double of(double realized, double forecast) {
        double ratio = realized / forecast;
        return ratio - StrictMath.log(ratio) - 1;
    }

    public static double mean(double[] losses) {
        return Arrays.stream(losses).sum() / losses.length;
    }
}
