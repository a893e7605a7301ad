package dev.tickweave.rules.rollups;

import dev.tickweave.core.json.StableId;
import dev.tickweave.rules.rollups.declaration.Formula;
import dev.tickweave.rules.rollups.declaration.Measure;
import dev.tickweave.rules.rollups.declaration.Rollup;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One group's measures in one window. Each is a {@code Long}, a {@code Double} or null. */
final class WindowRow {
    private static final Comparator<@Nullable Number> HIGHEST_FIRST =
            Comparator.nullsLast((left, right) -> left instanceof Long whole
                    ? Long.compare(right.longValue(), whole)
                    : Double.compare(right.doubleValue() + 0.0, left.doubleValue() + 0.0));

    private final String group;
    private final Totals totals;
    private final @Nullable Number[] measures;

    private WindowRow(String group, Totals totals, int measures) {
        this.group = group;
        this.totals = totals;
        this.measures = new Number[measures];
    }

    /** Works out every row of a window, a column at a time, since a rank needs all of the column that it ranks. */
    static List<WindowRow> of(Rollup rollup, Map<String, Totals> window) {
        List<WindowRow> rows = new ArrayList<>(window.size());
        window.forEach((group, totals) ->
                rows.add(new WindowRow(group, totals, rollup.measures().size())));
        int slot = 0;
        for (int column = 0; column < rollup.measures().size(); column++) {
            Measure measure = rollup.measures().get(column);
            if (measure.formula() instanceof Formula.Rank rank) {
                rank(rows, rank.column(), column);
                continue;
            }
            for (WindowRow row : rows) {
                row.measures[column] = row.evaluate(measure, slot);
            }
            slot += measure.formula() instanceof Formula.Aggregate ? 1 : 0;
        }
        return rows;
    }

    String group() {
        return group;
    }

    @Nullable
    Number measure(int column) {
        return measures[column];
    }

    /** As a row of the rollup's table. */
    @Nullable
    Object[] toRow(Rollup rollup, long end) {
        @Nullable Object[] row = new Object[rollup.table().columns().size()];
        int next = 0;
        row[next++] = end - rollup.windows().sizeMicros();
        row[next++] = end;
        for (Object value : Groups.unpack(group, rollup.groupBy())) {
            row[next++] = value;
        }
        for (int column = 0; column < measures.length; column++) {
            if (!rollup.measures().get(column).hidden()) {
                row[next++] = measures[column];
            }
        }
        if (rollup.hasGroupKey()) {
            row[next] = StableId.of(group);
        }
        return row;
    }

    private @Nullable Number evaluate(Measure measure, int slot) {
        if (measure.formula() instanceof Formula.WeightedSum sum) {
            return weigh(sum, measure.whole());
        }
        if (measure.formula() instanceof Formula.Ratio ratio) {
            Number above = measures[ratio.numerator()];
            Number below = measures[ratio.denominator()];
            return above == null || below == null ? null : finite(above.doubleValue() / below.doubleValue());
        }
        return totals.result(slot, measure.whole());
    }

    private @Nullable Number weigh(Formula.WeightedSum sum, boolean whole) {
        BigDecimal exact = BigDecimal.ZERO;
        double rounded = 0;
        for (Formula.Term term : sum.terms()) {
            Number value = measures[term.column()];
            if (value == null) {
                return null;
            }
            if (value instanceof Long count) {
                exact = exact.add(term.weight().multiply(BigDecimal.valueOf(count)));
            } else {
                rounded += term.weight().doubleValue() * value.doubleValue();
            }
        }
        if (whole) {
            return Totals.asColumn(exact, true);
        }
        return finite(exact.doubleValue() + rounded);
    }

    private static @Nullable Double finite(double value) {
        return Double.isFinite(value) ? value : null;
    }

    private static void rank(List<WindowRow> rows, int by, int into) {
        Comparator<WindowRow> order = (left, right) -> HIGHEST_FIRST.compare(left.measures[by], right.measures[by]);
        rows.sort(order);
        for (int i = 0; i < rows.size(); i++) {
            boolean tied = i > 0 && order.compare(rows.get(i - 1), rows.get(i)) == 0;
            rows.get(i).measures[into] = tied ? rows.get(i - 1).measures[into] : Long.valueOf(i + 1L);
        }
    }
}
