package dev.tickweave.history.market;

/** The value of a {@link Gauge}, known from {@code timeMicros} on. */
public record GaugeReading(long timeMicros, double value) {}
