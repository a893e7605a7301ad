package dev.tickweave.history.study;

import dev.tickweave.core.time.Micros;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Compares a measure at events with its mean at the same hour of the week, over a span of slots.
 *
 * <p>The standard error treats each block of time as one observation, so events that overlap or crowd into one day do
 * not count as independent. Returns have heavy tails and long spells of calm, so a t table would still make the
 * interval too narrow. Its multiples of the error come instead from sliding the whole pattern of events round the
 * span, to places where it can have had no effect: a studentised permutation test.
 */
final class MatchedBaseline {
    /** With the true place that makes 400, of which the 10 lowest and the 10 highest are 5%. */
    private static final int SHIFTS = 399;

    private static final int TAIL = 10;
    private static final int FEWEST_BLOCKS_WITH_EVENTS = 8;
    private static final int BLOCKS_IN_A_SHORT_SPAN = 30;
    private static final int HOURS_IN_A_WEEK = 168;
    /** Its multiples spread evenly round a circle, and never fall into step with days or weeks. */
    private static final double GOLDEN_RATIO = 0.6180339887498949;
    /** Far below any real return, and far above the rounding of a sum of them. */
    private static final double ROUNDING = 1e-12;

    private record Excess(double mean, double standardError) {}

    private final PriceGrid grid;
    private final int fromSlot;
    private final int toSlot;
    /** Running sums of the measure less its baseline, over the slots that have it. Reused by each comparison. */
    private final double[] sums;

    MatchedBaseline(PriceGrid grid, int fromSlot, int toSlot) {
        this.grid = grid;
        this.fromSlot = fromSlot;
        this.toSlot = toSlot;
        sums = new double[(int) (grid.coveredMicros() / grid.widthMicros()) + 2];
    }

    /**
     * @param measure NaN at a slot that lacks the prices for it
     * @param eventSlots in order, with repeats; those without the measure are left out
     * @param reach over how many slots the measure extends
     */
    Estimate compare(IntToDoubleFunction measure, int[] eventSlots, int reach) {
        double[] usual = meansByHourOfWeek(measure);
        int[] places = new int[eventSlots.length];
        int count = 0;
        int length = 0;
        double total = 0;
        double baseline = 0;
        double overall = 0;
        int next = 0;
        for (int slot = fromSlot; slot < toSlot; slot++) {
            double value = measure.applyAsDouble(slot);
            if (Double.isNaN(value)) {
                continue;
            }
            double expected = usual[hourOfWeek(slot)];
            for (; next < eventSlots.length && eventSlots[next] <= slot; next++) {
                if (eventSlots[next] == slot) {
                    places[count++] = length;
                    total += value;
                    baseline += expected;
                }
            }
            sums[length + 1] = sums[length] + (value - expected);
            overall += value;
            length++;
        }
        double[] interval = interval(Arrays.copyOf(places, count), length, reach);
        return new Estimate(count, total / count, baseline / count, overall / length, interval[0], interval[1]);
    }

    private double[] meansByHourOfWeek(IntToDoubleFunction measure) {
        double[] means = new double[HOURS_IN_A_WEEK];
        int[] counts = new int[HOURS_IN_A_WEEK];
        for (int slot = fromSlot; slot < toSlot; slot++) {
            double value = measure.applyAsDouble(slot);
            if (!Double.isNaN(value)) {
                int hour = hourOfWeek(slot);
                means[hour] += value;
                counts[hour]++;
            }
        }
        Arrays.setAll(means, hour -> means[hour] / counts[hour]);
        return means;
    }

    private int hourOfWeek(int slot) {
        return Math.floorMod(Math.floorDiv(grid.startOf(slot), Micros.HOUR), HOURS_IN_A_WEEK);
    }

    private double[] interval(int[] places, int length, int reach) {
        int slotsInADay = (int) (Micros.DAY / grid.widthMicros());
        int block = Math.max(2 * reach, Math.min(slotsInADay, length / BLOCKS_IN_A_SHORT_SPAN));
        if (Arrays.stream(places).map(place -> place / block).distinct().count() < FEWEST_BLOCKS_WITH_EVENTS) {
            return new double[] {Double.NaN, Double.NaN};
        }
        double[] ratios = new double[SHIFTS];
        for (int i = 0; i < SHIFTS; i++) {
            Excess byChance = excess(places, length, block, (int) ((i + 1) * GOLDEN_RATIO % 1 * length));
            ratios[i] = byChance.mean / byChance.standardError;
        }
        Arrays.sort(ratios);
        Excess found = excess(places, length, block, 0);
        return new double[] {
            found.mean - ratios[SHIFTS - TAIL] * found.standardError - ROUNDING,
            found.mean - ratios[TAIL - 1] * found.standardError + ROUNDING
        };
    }

    /** The mean excess and its error, had each event been {@code shift} places later. */
    private Excess excess(int[] places, int length, int block, int shift) {
        int blocks = (length + block - 1) / block;
        double[] blockSums = new double[blocks];
        int[] blockCounts = new int[blocks];
        double total = 0;
        int next = 0;
        for (int number = 0; number < blocks; number++) {
            int first = next;
            double sum = 0;
            for (int end = (number + 1) * block; next < places.length && places[next] < end; next++) {
                int place = places[next] + shift;
                place -= place < length ? 0 : length;
                sum += sums[place + 1] - sums[place];
            }
            blockSums[number] = sum;
            blockCounts[number] = next - first;
            total += sum;
        }
        double mean = total / places.length;
        double eventsPerSlot = (double) places.length / length;
        double squares = 0;
        for (int number = 0; number < blocks; number++) {
            // The baseline is drawn from the same days, so what lifts all of a block lifts both and cancels.
            double ofAllSlots = runningSum(Math.min((number + 1) * block, length) + shift, length)
                    - runningSum(number * block + shift, length);
            double influence = blockSums[number] - blockCounts[number] * mean - eventsPerSlot * ofAllSlots;
            squares += influence * influence;
        }
        return new Excess(mean, Math.max(Math.sqrt(squares) / places.length, ROUNDING));
    }

    /** A whole turn sums to zero, since each baseline is the mean of its own slots. */
    private double runningSum(int place, int length) {
        return sums[place <= length ? place : place - length];
    }
}
