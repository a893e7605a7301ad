package dev.tickweave.history.features;

import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.market.Gauge;
import dev.tickweave.history.market.GaugeReading;
import dev.tickweave.history.market.HeadlineFilter;
import dev.tickweave.history.market.MacroRelease;
import dev.tickweave.history.market.MarketHistory;
import dev.tickweave.history.market.NewsItem;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * A row for each step, from the first stored candle to the last settled one. Steps are aligned to the epoch. A row is
 * the same whatever range is asked for, and whatever became known after its time.
 */
public final class Features {
    private static final Duration LONGEST_STEP = Duration.ofDays(366);
    /** Further from the epoch than any stored time, and near enough that sums of times do not overflow. */
    private static final long FAR = 10_000 * 366 * Micros.DAY;
    /** Longer than any venue's time between settlements. */
    private static final long GAUGE_LIFETIME = Micros.DAY;

    private final MarketHistory history;
    private final long step;
    private final long firstTime;
    private final long endTime;
    private final Map<Long, NewsTally> news = new HashMap<>();
    private final Map<Long, Integer> releaseCounts = new HashMap<>();
    private final Map<String, LastKnown> macro = new TreeMap<>();
    private final LastKnown settledFunding;
    private final LastKnown runningFunding;
    private final LastKnown openInterest;

    private Features(MarketHistory history, long step, long fromMicros, long toMicros) {
        this.history = history;
        this.step = step;
        firstTime = roundUp(Math.max(fromMicros, -FAR));
        endTime = Math.max(firstTime, roundUp(Math.min(toMicros, FAR)));
        history.headlines(
                firstTime - step,
                endTime - step,
                HeadlineFilter.about(history.instrument().asset()),
                item -> news.computeIfAbsent(roundUp(item.knownMicros() + 1), unused -> new NewsTally())
                        .add(item));
        MacroRelease.timelines(history.releases()).forEach(this::addIndicator);
        settledFunding = read(Gauge.SETTLED_FUNDING);
        runningFunding = read(Gauge.RUNNING_FUNDING);
        openInterest = read(Gauge.OPEN_INTEREST);
    }

    /** The rows whose time is in {@code [from, to)}. */
    public static Features of(MarketHistory history, Duration every, long fromMicros, long toMicros) {
        if (every.toMinutes() < 1 || every.compareTo(LONGEST_STEP) > 0 || Micros.of(every) % Micros.MINUTE != 0) {
            throw Refusal.BAD_VALUE.because(
                    "A step must be a whole number of minutes, from 1m to " + LONGEST_STEP.toDays() + "d");
        }
        return new Features(history, Micros.of(every), fromMicros, toMicros);
    }

    /** Every stored indicator, in alphabetical order. */
    public List<String> indicators() {
        return List.copyOf(macro.keySet());
    }

    public boolean hasFunding() {
        return !settledFunding.isEmpty() || !runningFunding.isEmpty();
    }

    public boolean hasOpenInterest() {
        return !openInterest.isEmpty();
    }

    public List<FeatureRow> rows() {
        List<FeatureRow> rows = new ArrayList<>();
        forEach(rows::add);
        return rows;
    }

    /** In order of time. Candles are streamed, so memory does not grow with them. */
    public void forEach(Consumer<FeatureRow> rows) {
        StepCutter cutter = new StepCutter(step, firstTime, endTime, prices -> rows.accept(row(prices)));
        long readUntil = endTime - step;
        history.bars(startOfLastStepWithCandles(cutter), readUntil, cutter::add);
        // Whether the last steps are settled, quiet or lost shows only in the next candle, however far off that is.
        for (long reach = step; !cutter.isDone() && readUntil < FAR; reach *= 8) {
            history.bars(readUntil, readUntil + reach, cutter::add);
            readUntil += reach;
        }
        cutter.finish();
    }

    /** The first row's return starts from the last close before it, however old that is. */
    private long startOfLastStepWithCandles(StepCutter cutter) {
        long[] latest = {Long.MIN_VALUE};
        long searchedFrom = firstTime - step;
        for (long reach = step; latest[0] == Long.MIN_VALUE && searchedFrom > -FAR; reach *= 8) {
            history.bars(searchedFrom - reach, searchedFrom, bar -> {
                if (cutter.fits(bar)) {
                    latest[0] = bar.startMicros();
                }
            });
            searchedFrom -= reach;
        }
        return latest[0] == Long.MIN_VALUE ? firstTime - step : Micros.floor(latest[0], step);
    }

    private FeatureRow row(StepPrices prices) {
        long time = prices.endMicros();
        NewsTally headlines = news.get(time);
        double settled = settledFunding.at(time);
        return new FeatureRow(
                time,
                prices.open(),
                prices.high(),
                prices.low(),
                prices.close(),
                prices.logReturn(),
                prices.realizedVolatility(),
                prices.volume(),
                headlines == null ? 0 : headlines.count,
                headlines == null ? Double.NaN : headlines.meanSentiment(),
                releaseCounts.getOrDefault(time, 0),
                prices.status(),
                macro.values().stream().map(indicator -> indicator.at(time)).toList(),
                Double.isNaN(settled) ? runningFunding.at(time) : settled,
                openInterest.at(time));
    }

    private void addIndicator(String name, List<MacroRelease> timeline) {
        LastKnown values = new LastKnown(step, Long.MAX_VALUE);
        for (MacroRelease release : timeline) {
            values.add(new GaugeReading(release.knownMicros(), release.value()));
            releaseCounts.merge(roundUp(release.knownMicros()), 1, Integer::sum);
        }
        macro.put(name, values);
    }

    private LastKnown read(Gauge gauge) {
        LastKnown readings = new LastKnown(step, GAUGE_LIFETIME);
        history.readings(gauge, firstTime - GAUGE_LIFETIME, endTime - step + 1, readings::add);
        return readings;
    }

    private long roundUp(long micros) {
        return Micros.floor(micros + step - 1, step);
    }

    /** Scores are summed as whole numbers, so that their mean does not depend on the order they were stored in. */
    private static final class NewsTally {
        private static final double UNITS = 1e12;

        private int count;
        private int scored;
        private long sum;

        void add(NewsItem item) {
            count++;
            if (!Double.isNaN(item.sentiment())) {
                scored++;
                sum += Math.round(item.sentiment() * UNITS);
            }
        }

        double meanSentiment() {
            return sum / (scored * UNITS);
        }
    }
}
