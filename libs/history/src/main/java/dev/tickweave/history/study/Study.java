package dev.tickweave.history.study;

import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.market.EventHistory;
import dev.tickweave.history.study.StudyResult.Horizon;
import dev.tickweave.history.study.StudyResult.Reaction;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * An event study. A return after an event starts at the open of the first candle that begins once it is known, which is
 * the first price that a reader could have had. A return before it ends at the last close before it. The candle that
 * an event falls in counts for neither, since nothing says which part of its move came first.
 */
public final class Study {
    private static final List<Duration> DEFAULT_HORIZONS = minutes(5, 60, 1_440);
    private static final List<Duration> PATH =
            minutes(1, 2, 5, 10, 15, 30, 60, 120, 240, 480, 1_440, 2_880, 5_760, 10_080, 20_160, 43_200);
    private static final long WEEK = 7 * Micros.DAY;
    private static final long WANTED_BASELINE = 8 * WEEK;
    private static final long THIN_BASELINE = 4 * WEEK;
    /** A few days of narrow candles must not displace years of wide ones. */
    private static final double ENOUGH_COVERAGE = 0.9;

    private final PriceGrid grid;
    private final MatchedBaseline baseline;
    private final int[] slotsKnownIn;
    private final int[] entrySlots;

    private Study(PriceGrid grid, int fromSlot, int toSlot, long[] times) {
        this.grid = grid;
        baseline = new MatchedBaseline(grid, fromSlot, toSlot);
        slotsKnownIn = Arrays.stream(times).mapToInt(grid::slotOf).toArray();
        entrySlots = Arrays.stream(times)
                .mapToInt(time -> grid.firstTradedSlot(grid.slotOf(time - 1) + 1, grid.endSlot()))
                .filter(slot -> slot >= 0)
                .toArray();
    }

    /** Refuses a question that no event with prices around it can answer. */
    public static StudyResult of(EventHistory history, StudyQuestion question) {
        String subject = question.events().describe();
        StudyEvents.Found events = question.events().find(history, question.fromMicros(), question.toMicros());
        long[] times = events.knownMicros();
        if (times.length == 0) {
            boolean ranged = question.fromMicros() > Long.MIN_VALUE || question.toMicros() < Long.MAX_VALUE;
            throw Refusal.BAD_VALUE.because("There are no " + subject + (ranged ? " in that range" : ""));
        }
        // The baseline keeps to the span of the events, since other years had other markets.
        long margin = Math.max(Micros.DAY, (WANTED_BASELINE - (times[times.length - 1] - times[0])) / 2);
        long from = Math.max(question.fromMicros(), times[0] - margin);
        long to = Math.min(question.toMicros(), times[times.length - 1] + margin);

        PriceGrid grid = readPrices(history, question, from, to);
        int fromSlot = Math.max(grid.firstSlot(), grid.slotOf(from));
        int toSlot = Math.min(grid.endSlot(), grid.slotOf(to - 1) + 1) + 1;
        List<Duration> asked = question.horizons().isEmpty()
                ? DEFAULT_HORIZONS.stream().filter(length -> fits(grid, length)).toList()
                : question.horizons();
        Study study = new Study(grid, fromSlot, toSlot, times);
        List<Horizon> path = (question.withPath() ? pathThrough(asked, grid) : asked)
                .stream().map(study::measure).toList();

        List<String> cautions = new ArrayList<>(events.cautions());
        if (Math.min(to - from, grid.coveredMicros()) < THIN_BASELINE) {
            cautions.add("With under four weeks of prices, the baseline is made largely of the events' own hours,"
                    + " which hides part of any effect.");
        }
        StudyResult result = new StudyResult(
                history.instrument(),
                subject,
                times.length,
                Duration.ofMinutes(grid.widthMicros() / Micros.MINUTE),
                grid.startOf(fromSlot),
                grid.startOf(toSlot - 1),
                path.stream().filter(point -> asked.contains(point.length())).toList(),
                path,
                List.copyOf(cautions));
        if (result.measured() == 0) {
            throw Refusal.BAD_VALUE.because(noPrices(history, question));
        }
        return result;
    }

    private Horizon measure(Duration length) {
        int reach = (int) (Micros.of(length) / grid.widthMicros());
        IntToDoubleFunction before = slot -> grid.close(slot - 1) - grid.close(slot - 1 - reach);
        IntToDoubleFunction after = slot -> grid.close(slot + reach - 1) - grid.open(slot);
        IntToDoubleFunction growth =
                slot -> Math.abs(after.applyAsDouble(slot)) - Math.abs(before.applyAsDouble(slot - 1));
        return new Horizon(
                length,
                reaction(before, slotsKnownIn, reach),
                reaction(after, entrySlots, reach),
                baseline.compare(growth, entrySlots, 2 * reach));
    }

    private Reaction reaction(IntToDoubleFunction logReturn, int[] slots, int reach) {
        return new Reaction(
                baseline.compare(logReturn, slots, reach),
                baseline.compare(slot -> Math.abs(logReturn.applyAsDouble(slot)), slots, reach));
    }

    /** The narrowest candles that fit the horizons and cover nearly as much time as any. */
    private static PriceGrid readPrices(EventHistory history, StudyQuestion question, long from, long to) {
        List<Duration> horizons = question.horizons().isEmpty() ? DEFAULT_HORIZONS : question.horizons();
        long reach = Micros.of(horizons.get(horizons.size() - 1)) + Micros.DAY;
        long origin = Micros.floor(from - reach, Micros.DAY);
        Map<Long, PriceGrid> grids = new TreeMap<>();
        history.bars(
                origin,
                to + reach,
                bar -> grids.computeIfAbsent(bar.widthMicros(), width -> new PriceGrid(origin, width))
                        .add(bar));
        if (grids.isEmpty()) {
            throw Refusal.BAD_VALUE.because(noPrices(history, question));
        }
        List<PriceGrid> fitting = grids.values().stream()
                .filter(grid -> question.horizons().stream().allMatch(length -> fits(grid, length)))
                .toList();
        if (fitting.isEmpty()) {
            long narrowest = grids.keySet().iterator().next() / Micros.MINUTE;
            throw Refusal.BAD_VALUE.because("The narrowest candles of "
                    + history.instrument().symbol() + " are " + StudyText.label(Duration.ofMinutes(narrowest))
                    + " wide, so each horizon must be a multiple of that");
        }
        fitting.forEach(grid -> grid.fillFrom(grids.values()));
        long most = fitting.stream().mapToLong(PriceGrid::coveredMicros).max().orElseThrow();
        return fitting.stream()
                .filter(grid -> grid.coveredMicros() >= ENOUGH_COVERAGE * most)
                .findFirst()
                .orElseThrow();
    }

    private static List<Duration> pathThrough(List<Duration> horizons, PriceGrid grid) {
        Duration longest = horizons.get(horizons.size() - 1);
        return Stream.concat(horizons.stream(), PATH.stream())
                .filter(length -> fits(grid, length) && length.compareTo(longest) <= 0)
                .distinct()
                .sorted()
                .toList();
    }

    private static boolean fits(PriceGrid grid, Duration length) {
        return Micros.of(length) % grid.widthMicros() == 0;
    }

    private static String noPrices(EventHistory history, StudyQuestion question) {
        return "None of the " + question.events().describe() + " has candles of "
                + history.instrument().symbol() + " for a whole horizon before or after it";
    }

    private static List<Duration> minutes(long... lengths) {
        return LongStream.of(lengths).mapToObj(Duration::ofMinutes).toList();
    }
}
