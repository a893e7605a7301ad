package dev.tickweave.history.features;

import dev.tickweave.core.candle.CandleStatus;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.market.PriceBar;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The part of a {@link FeatureRow} that comes from candles. */
record StepPrices(
        long endMicros,
        double open,
        double high,
        double low,
        double close,
        double logReturn,
        double realizedVolatility,
        double volume,
        String status) {
    private static final long FIVE_MINUTES = 5 * Micros.MINUTE;
    /** Five minutes is the widest that gives the volatility, and a candle of it covers its quiet minutes too. */
    private static final Comparator<PriceBar> BEST_FIRST = Comparator.comparing(
                    (PriceBar bar) -> !isVouchedFor(bar.candleStatus()))
            .thenComparing(bar -> bar.widthMicros() != FIVE_MINUTES)
            .thenComparingLong(PriceBar::widthMicros);

    static boolean isVouchedFor(CandleStatus status) {
        return status.isWhole() || status == CandleStatus.REPORTED;
    }

    /** A step with no candle. {@code next} is the first candle after it. */
    static StepPrices empty(long endMicros, double close, PriceBar next) {
        boolean quiet = next.followsWithoutLoss();
        String status = quiet ? CandleStatus.COMPLETE.label() : FeatureRow.MISSING;
        return new StepPrices(endMicros, close, close, close, close, 0, 0, quiet ? 0 : Double.NaN, status);
    }

    /**
     * A step from all its stored candles, which may overlap.
     *
     * @param next the first candle after the step. It tells only whether a lack of candles at the end is a loss.
     */
    static StepPrices of(long start, long end, List<PriceBar> stored, double lastClose, @Nullable PriceBar next) {
        List<PriceBar> bars = withoutOverlaps(start, stored);
        CandleStatus status = statusOf(start, end, bars, next);
        if (!isVouchedFor(status)) {
            // A wider candle can cover what the narrow ones lack.
            for (List<PriceBar> ofOneWidth : stored.stream()
                    .collect(Collectors.groupingBy(PriceBar::widthMicros, TreeMap::new, Collectors.toList()))
                    .values()) {
                CandleStatus alone = statusOf(start, end, ofOneWidth, null);
                if (isVouchedFor(alone)) {
                    return sum(end, ofOneWidth, lastClose, alone);
                }
            }
        }
        return sum(end, bars, lastClose, status);
    }

    private static List<PriceBar> withoutOverlaps(long start, List<PriceBar> stored) {
        long width = stored.get(0).widthMicros();
        if (stored.stream().allMatch(bar -> bar.widthMicros() == width)) {
            return stored;
        }
        List<PriceBar> chosen = new ArrayList<>();
        BitSet covered = new BitSet();
        for (PriceBar bar : stored.stream().sorted(BEST_FIRST).toList()) {
            int first = (int) ((bar.startMicros() - start) / Micros.MINUTE);
            int last = (int) ((bar.endMicros() - start) / Micros.MINUTE);
            if (covered.get(first, last).isEmpty()) {
                covered.set(first, last);
                chosen.add(bar);
            }
        }
        chosen.sort(PriceBar.BY_START);
        return chosen;
    }

    private static CandleStatus statusOf(long start, long end, List<PriceBar> bars, @Nullable PriceBar next) {
        CandleStatus status = CandleStatus.COMPLETE;
        long reached = start;
        boolean lacking = false;
        for (PriceBar bar : bars) {
            lacking |= bar.startMicros() > reached && !bar.followsWithoutLoss();
            status = status.weakest(bar.candleStatus());
            reached = bar.endMicros();
        }
        lacking |= reached < end && (next == null || !next.followsWithoutLoss());
        return lacking ? status.weakest(CandleStatus.INCOMPLETE) : status;
    }

    private static StepPrices sum(long end, List<PriceBar> bars, double lastClose, CandleStatus status) {
        double high = Double.NEGATIVE_INFINITY;
        double low = Double.POSITIVE_INFINITY;
        double volume = 0;
        for (PriceBar bar : bars) {
            high = Math.max(high, bar.high());
            low = Math.min(low, bar.low());
            volume += bar.volume();
        }
        double close = bars.get(bars.size() - 1).close();
        return new StepPrices(
                end,
                bars.get(0).open(),
                high,
                low,
                close,
                logReturn(lastClose, close),
                realizedVolatility(bars, lastClose),
                volume,
                status.label());
    }

    private static double realizedVolatility(List<PriceBar> bars, double lastClose) {
        double variance = 0;
        double previous = lastClose;
        for (int i = 0; i < bars.size(); i++) {
            PriceBar bar = bars.get(i);
            long mark = Micros.floor(bar.startMicros(), FIVE_MINUTES) + FIVE_MINUTES;
            if (bar.endMicros() > mark) {
                return Double.NaN;
            }
            if (i == bars.size() - 1 || bars.get(i + 1).startMicros() >= mark) {
                double move = logReturn(previous, bar.close());
                variance += move * move;
                previous = bar.close();
            }
        }
        return Math.sqrt(variance);
    }

    /** Strict, so that a JVM and a native binary give a model the very same inputs. */
    private static double logReturn(double from, double to) {
        return StrictMath.log(to / from);
    }
}
