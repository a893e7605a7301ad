package dev.tickweave.cli.terminal;

/** Says how far a piece of work has come, and how long the rest will take at the same pace. */
public final class TimeLeft {
    /** Less than this tells little about the pace. */
    private static final double TELLING_SHARE = 0.02;

    private final long beganNanos = System.nanoTime();

    /** Such as {@code 40%, about 2 min left}. */
    public String describe(double shareDone) {
        double share = Math.min(1, shareDone);
        String percent = (int) (100 * share) + "%";
        if (share < TELLING_SHARE) {
            return percent;
        }
        long seconds = (long) Math.ceil((double) (System.nanoTime() - beganNanos) / 1e9 * (1 - share) / share);
        return percent + ", about " + (seconds < 120 ? seconds + " s" : seconds / 60 + " min") + " left";
    }
}
