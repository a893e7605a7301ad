package dev.tickweave.history.features;

import dev.tickweave.core.candle.CandleStatus;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.market.PriceBar;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Cuts candles, which come in order, into steps. A step is given out only when no later trade can change it: a {@code
 * partial} candle at the end of the record is still waiting for the trade that proves it whole or not.
 */
final class StepCutter {
    private record Step(long endMicros, List<PriceBar> bars) {}

    private final long stepMicros;
    private final long fromMicros;
    private final long toMicros;
    private final Consumer<StepPrices> steps;
    private final Deque<Step> waiting = new ArrayDeque<>();
    private double lastClose = Double.NaN;
    private long nextEndMicros = Long.MIN_VALUE;

    /** Gives out the steps that end in {@code [from, to)}. Both are multiples of the step. */
    StepCutter(long stepMicros, long fromMicros, long toMicros, Consumer<StepPrices> steps) {
        this.stepMicros = stepMicros;
        this.fromMicros = fromMicros;
        this.toMicros = toMicros;
        this.steps = steps;
    }

    /** A candle of any other width could lie across a step's end. */
    boolean fits(PriceBar bar) {
        return stepMicros % bar.widthMicros() == 0;
    }

    void add(PriceBar bar) {
        if (!fits(bar) || isDone()) {
            return;
        }
        long end = Micros.floor(bar.startMicros(), stepMicros) + stepMicros;
        if (waiting.isEmpty() || waiting.getLast().endMicros() != end) {
            waiting.add(new Step(end, new ArrayList<>()));
        }
        waiting.getLast().bars().add(bar);
        while (waiting.size() > 1 && isSettled(bar)) {
            Step step = waiting.remove();
            Step following = waiting.getFirst();
            PriceBar next = following.bars().get(0);
            giveOut(step, next);
            long quietUntil = Math.min(following.endMicros(), toMicros);
            for (long empty = Math.max(nextEndMicros, fromMicros); empty < quietUntil; empty += stepMicros) {
                steps.accept(StepPrices.empty(empty, lastClose, next));
            }
            nextEndMicros = following.endMicros();
        }
    }

    /** Gives out the last step if a settled candle ends with it. All of that step's candles must have come. */
    void finish() {
        Step last = waiting.peekFirst();
        if (last != null
                && last.bars().stream().anyMatch(bar -> bar.endMicros() == last.endMicros() && isSettled(bar))) {
            giveOut(waiting.remove(), null);
        }
    }

    /** Whether every step of the range has been given out. */
    boolean isDone() {
        return nextEndMicros >= toMicros;
    }

    private void giveOut(Step step, @Nullable PriceBar next) {
        long end = step.endMicros();
        StepPrices prices = StepPrices.of(end - stepMicros, end, step.bars(), lastClose, next);
        if (end >= fromMicros && end < toMicros) {
            steps.accept(prices);
        }
        lastClose = prices.close();
        nextEndMicros = end + stepMicros;
    }

    private static boolean isSettled(PriceBar bar) {
        return bar.candleStatus() != CandleStatus.PARTIAL;
    }
}
