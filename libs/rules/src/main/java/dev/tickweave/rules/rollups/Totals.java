package dev.tickweave.rules.rollups;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.binary.BinaryReader;
import dev.tickweave.core.binary.BinaryWriter;
import dev.tickweave.rules.rollups.declaration.FieldType;
import dev.tickweave.rules.rollups.declaration.Formula;
import dev.tickweave.rules.rollups.declaration.Formula.Statistic;
import dev.tickweave.rules.rollups.declaration.Rollup;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One group's running figures, a slot for each of its rollup's aggregates. They are exact, so totals merged in any
 * order give the same result to the last bit.
 */
final class Totals {
    private final List<Statistic> statistics;
    private final long[] counts;

    /** Two per slot: the sum or the extreme, then the sum of squares. Absent while there are only counts. */
    private @Nullable BigDecimal @Nullable [] figures;

    Totals(List<Statistic> statistics) {
        this.statistics = statistics;
        counts = new long[statistics.size()];
    }

    static List<Statistic> statisticsOf(Rollup rollup) {
        return rollup.aggregates().stream().map(Formula.Aggregate::statistic).toList();
    }

    /** Adds a field's value, which a count does not look at. */
    void add(int slot, Object value) {
        counts[slot]++;
        Statistic statistic = statistics.get(slot);
        if (statistic != Statistic.COUNT) {
            BigDecimal number = FieldType.exact(value);
            combine(2 * slot, number);
            if (statistic == Statistic.STDDEV) {
                combine(2 * slot + 1, number.multiply(number));
            }
        }
    }

    Totals merge(Totals other) {
        for (int slot = 0; slot < counts.length; slot++) {
            counts[slot] += other.counts[slot];
        }
        if (other.figures != null) {
            for (int i = 0; i < other.figures.length; i++) {
                BigDecimal figure = other.figures[i];
                if (figure != null) {
                    combine(i, figure);
                }
            }
        }
        return this;
    }

    /** A {@code Long} if {@code whole}, otherwise a {@code Double}. Null where SQL gives null. */
    @Nullable
    Number result(int slot, boolean whole) {
        long count = counts[slot];
        Statistic statistic = statistics.get(slot);
        if (statistic == Statistic.COUNT) {
            return count;
        }
        if (count < (statistic == Statistic.STDDEV ? 2 : 1)) {
            return null;
        }
        BigDecimal figure = figure(2 * slot);
        BigDecimal n = BigDecimal.valueOf(count);
        if (statistic == Statistic.STDDEV) {
            BigDecimal spread = figure(2 * slot + 1).multiply(n).subtract(figure.multiply(figure));
            return Math.sqrt(spread.doubleValue() / count / (count - 1));
        }
        return asColumn(statistic == Statistic.AVERAGE ? figure.divide(n, MathContext.DECIMAL128) : figure, whole);
    }

    /** Null for a whole number past 64 bits, which no column could hold. */
    static @Nullable Number asColumn(BigDecimal value, boolean whole) {
        if (!whole) {
            return value.doubleValue();
        }
        long low = value.longValue();
        return value.compareTo(BigDecimal.valueOf(low)) == 0 ? Long.valueOf(low) : null;
    }

    void writeTo(BinaryWriter out) {
        for (int slot = 0; slot < counts.length; slot++) {
            out.unsigned(counts[slot]);
            for (int i = 0; i < figuresIn(slot); i++) {
                out.decimal(figure(2 * slot + i));
            }
        }
    }

    static Totals readFrom(BinaryReader in, List<Statistic> statistics) {
        Totals totals = new Totals(statistics);
        for (int slot = 0; slot < totals.counts.length; slot++) {
            totals.counts[slot] = in.unsigned();
            for (int i = 0; i < totals.figuresIn(slot); i++) {
                totals.combine(2 * slot + i, in.decimal());
            }
        }
        return totals;
    }

    private int figuresIn(int slot) {
        if (counts[slot] == 0 || statistics.get(slot) == Statistic.COUNT) {
            return 0;
        }
        return statistics.get(slot) == Statistic.STDDEV ? 2 : 1;
    }

    private BigDecimal figure(int index) {
        return requireNonNull(requireNonNull(figures)[index]);
    }

    private void combine(int index, BigDecimal value) {
        if (figures == null) {
            figures = new BigDecimal[2 * counts.length];
        }
        BigDecimal held = figures[index];
        figures[index] = held == null
                ? value
                : switch (statistics.get(index / 2)) {
                    case MIN -> held.min(value);
                    case MAX -> held.max(value);
                    default -> held.add(value);
                };
    }
}
