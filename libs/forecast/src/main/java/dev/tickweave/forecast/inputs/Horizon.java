package dev.tickweave.forecast.inputs;

import dev.tickweave.core.time.Micros;
import java.util.Arrays;

/** How far ahead a forecast looks. */
public enum Horizon {
    HOUR("1h", 1),
    DAY("24h", 24);

    private final String label;
    private final int hours;

    Horizon(String label, int hours) {
        this.label = label;
        this.hours = hours;
    }

    public static Horizon of(String label) {
        return Arrays.stream(values())
                .filter(horizon -> horizon.label.equals(label))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("There is no horizon " + label));
    }

    public String label() {
        return label;
    }

    public int hours() {
        return hours;
    }

    public int steps() {
        return hours * MarketSeries.HOUR;
    }

    public long micros() {
        return hours * Micros.HOUR;
    }
}
