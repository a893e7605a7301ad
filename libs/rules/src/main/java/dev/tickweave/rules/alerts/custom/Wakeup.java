package dev.tickweave.rules.alerts.custom;

/**
 * What must happen before a rule can hold: any one of these bounds is reached. Most ticks reach none, for any rule, and
 * then cost four comparisons however many rules there are.
 */
final class Wakeup {
    /** A tick at or past one of these prices. */
    double low;

    double high;

    /** The trail's running volume. */
    double volume;

    long timeMicros = Long.MIN_VALUE;

    /** Also any new article, funding rate, liquidation or forecast. */
    boolean onInput;

    void never() {
        low = Double.NEGATIVE_INFINITY;
        high = Double.POSITIVE_INFINITY;
        volume = Double.POSITIVE_INFINITY;
        timeMicros = Long.MAX_VALUE;
        onInput = false;
    }

    void atOnce() {
        timeMicros = Long.MIN_VALUE;
    }

    /** When an input that is held already comes into effect, or another arrives. */
    void atInput(long nextMicros) {
        timeMicros = nextMicros;
        onInput = true;
    }

    boolean isDue(PriceTrail trail) {
        double price = trail.price();
        return price <= low || price >= high || trail.timeMicros() >= timeMicros || trail.runningVolume() >= volume;
    }

    void narrowTo(Wakeup other) {
        low = other.low > low ? other.low : low;
        high = other.high < high ? other.high : high;
        volume = other.volume < volume ? other.volume : volume;
        timeMicros = Math.min(timeMicros, other.timeMicros);
    }
}
