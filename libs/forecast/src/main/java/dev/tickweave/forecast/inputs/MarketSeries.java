package dev.tickweave.forecast.inputs;

import dev.tickweave.core.time.Micros;
import dev.tickweave.history.features.FeatureRow;
import dev.tickweave.history.features.Features;
import dev.tickweave.history.market.MarketHistory;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The five-minute rows of {@code features} for one instrument, with no step left out. */
public final class MarketSeries {
    public static final Duration STEP = Duration.ofMinutes(5);
    /** Lengths, in steps. */
    public static final int HOUR = 12;

    public static final int DAY = 24 * HOUR;
    public static final int WEEK = 7 * DAY;
    /** No input looks further back than this. */
    public static final int MONTH = 4 * WEEK;

    private static final long STEP_MICROS = Micros.of(STEP);
    private static final double LEAST_RECORDED = 0.9;
    private static final Set<String> HOLED = Set.of("missing", "incomplete", "partial", "open");

    /** A number for each step. Where a row has none, it counts as zero. */
    enum Quantity {
        RETURN,
        SQUARED_RETURN,
        ABSOLUTE_RETURN,
        RANGE,
        SQUARED_RANGE,
        VOLUME,
        HEADLINES,
        SENTIMENT,
        RELEASES,
        RECORDED;

        private double of(FeatureRow row) {
            double value = switch (this) {
                case RETURN -> row.logReturn();
                case SQUARED_RETURN -> row.logReturn() * row.logReturn();
                case ABSOLUTE_RETURN -> Math.abs(row.logReturn());
                case RANGE -> StrictMath.log(row.high() / row.low());
                case SQUARED_RANGE -> RANGE.of(row) * RANGE.of(row);
                case VOLUME -> row.volume();
                case HEADLINES -> row.newsCount();
                case SENTIMENT -> row.sentiment() * row.newsCount();
                case RELEASES -> row.releaseCount();
                case RECORDED -> HOLED.contains(row.status()) ? 0 : 1;
            };
            return Double.isFinite(value) ? value : 0;
        }
    }

    private final List<FeatureRow> rows;
    private final Map<Quantity, double[]> quantities = new EnumMap<>(Quantity.class);

    private MarketSeries(List<FeatureRow> rows) {
        this.rows = rows;
        for (Quantity quantity : Quantity.values()) {
            quantities.put(quantity, rows.stream().mapToDouble(quantity::of).toArray());
        }
    }

    /** All that forecasts made from {@code fromMicros} on need, as far as it was known at {@code untilMicros}. */
    public static MarketSeries read(MarketHistory history, long fromMicros, long untilMicros) {
        List<FeatureRow> rows = Features.of(history, STEP, fromMicros - MONTH * STEP_MICROS, untilMicros + 1)
                .rows();
        // Empty steps at the end are there only if something later is stored, which must change nothing.
        int end = rows.size();
        while (end > 0 && rows.get(end - 1).status().equals("missing")) {
            end--;
        }
        return new MarketSeries(rows.subList(0, end));
    }

    public boolean isEmpty() {
        return rows.isEmpty();
    }

    /** The start of the first step. */
    public long startMicros() {
        return rows.get(0).timeMicros() - STEP_MICROS;
    }

    /** The end of the last step. */
    public long endMicros() {
        return rows.get(rows.size() - 1).timeMicros();
    }

    /** Why no forecast can be made at this time, if none can. */
    public Optional<InputFault> faultAt(long micros) {
        if (isEmpty() || micros > endMicros()) {
            return Optional.of(InputFault.STALE);
        }
        if (stepsBefore(micros) < WEEK) {
            return Optional.of(InputFault.TOO_EARLY);
        }
        Lookback past = before(micros);
        if (past.mean(Quantity.RECORDED, HOUR) < 1) {
            return Optional.of(InputFault.HOLE_IN_THE_HOUR);
        }
        return Math.min(past.mean(Quantity.RECORDED, DAY), past.mean(Quantity.RECORDED, WEEK)) < LEAST_RECORDED
                ? Optional.of(InputFault.HOLES_BEFORE)
                : Optional.empty();
    }

    /** The steps that had ended by this time. Inputs are worked out from this view alone, so none can look ahead. */
    public Lookback before(long micros) {
        return new Lookback(rows, quantities, stepsBefore(micros));
    }

    /** What followed this time, once the whole horizon has passed. */
    public Optional<Realized> after(long micros, Horizon horizon) {
        long endMicros = micros + horizon.micros();
        if (isEmpty() || micros <= startMicros() || endMicros > endMicros()) {
            return Optional.empty();
        }
        Lookback span = before(endMicros);
        return Optional.of(new Realized(
                span.sum(Quantity.SQUARED_RETURN, horizon.steps()),
                span.sum(Quantity.RETURN, horizon.steps()),
                span.mean(Quantity.RECORDED, horizon.steps()) >= LEAST_RECORDED));
    }

    private int stepsBefore(long micros) {
        return Math.toIntExact(Math.floorDiv(micros - startMicros(), STEP_MICROS));
    }
}
