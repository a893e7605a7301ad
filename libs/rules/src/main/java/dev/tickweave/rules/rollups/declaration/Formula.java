package dev.tickweave.rules.rollups.declaration;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.json.Labels;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How a rollup's column gets its value. Other columns are named by their position, and always come earlier. */
public sealed interface Formula {
    /** The same text for the same meaning, in every release: it is compared with what earlier runs recorded. */
    String definition();

    /** What is taken over a group's records. */
    enum Statistic {
        COUNT,
        SUM,
        AVERAGE,
        MIN,
        MAX,
        STDDEV
    }

    /**
     * A statistic of the records that pass the conditions.
     *
     * @param field null to count records
     * @param anyCondition whether one condition is enough
     */
    record Aggregate(
            Statistic statistic,
            @Nullable String field,
            List<String> topics,
            List<Condition> conditions,
            boolean anyCondition)
            implements Formula {
        @Override
        public String definition() {
            String where = conditions.stream()
                    .map(Condition::definition)
                    .sorted()
                    .collect(Collectors.joining(anyCondition ? " or " : " and "));
            return Labels.of(statistic) + " of " + Objects.toString(field, "records") + " in "
                    + String.join(", ", new TreeSet<>(topics)) + (where.isEmpty() ? "" : " where " + where);
        }

        Stream<String> fields() {
            return Stream.concat(Stream.ofNullable(field), conditions.stream().map(Condition::field));
        }
    }

    /** One part of a weighted sum. */
    record Term(int column, BigDecimal weight) {}

    /** Columns, each times its weight. */
    record WeightedSum(List<Term> terms) implements Formula {
        @Override
        public String definition() {
            return terms.stream()
                    .map(term -> Decimals.toPlain(term.weight()) + " * column " + (term.column() + 1))
                    .collect(Collectors.joining(" + "));
        }
    }

    /** One column divided by another. */
    record Ratio(int numerator, int denominator) implements Formula {
        @Override
        public String definition() {
            return "column " + (numerator + 1) + " / column " + (denominator + 1);
        }
    }

    /** SQL's {@code RANK()} within the window, highest first and nulls last. */
    record Rank(int column) implements Formula {
        @Override
        public String definition() {
            return "rank by column " + (column + 1);
        }
    }
}
