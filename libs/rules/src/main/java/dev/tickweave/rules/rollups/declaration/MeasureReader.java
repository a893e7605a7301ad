package dev.tickweave.rules.rollups.declaration;

import dev.tickweave.core.json.Labels;
import dev.tickweave.rules.rollups.declaration.Formula.Statistic;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the columns of one rollup, in order. */
final class MeasureReader {
    private static final int MOST_COLUMNS = 64;
    private static final String RECORDS = "records";
    private static final List<String> FORMULAS =
            List.of("count", "sum", "average", "min", "max", "stddev", "weighted_sum", "ratio", "rank");
    private static final List<String> FILTERS = List.of("from", "where", "where_any");

    private final List<DeclaredStream> streams;
    private final List<Measure> measures = new ArrayList<>();

    private MeasureReader(List<DeclaredStream> streams) {
        this.streams = streams;
    }

    static List<Measure> read(YamlValue columns, List<DeclaredStream> streams, List<String> groupBy) {
        MeasureReader reader = new MeasureReader(streams);
        for (YamlValue entry : columns.entries()) {
            if (groupBy.contains(entry.key())) {
                throw entry.mistake(entry.key() + " is already a column, since it is in group_by");
            }
            if (reader.measures.size() == MOST_COLUMNS) {
                throw entry.mistake("a rollup has at most " + MOST_COLUMNS + " columns");
            }
            reader.measures.add(reader.measure(entry));
        }
        return List.copyOf(reader.measures);
    }

    /** The type of a field that all these streams must have, and agree on. */
    static FieldType typeOf(YamlValue where, String field, List<DeclaredStream> streams) {
        streams.forEach(stream -> where.oneOf(field, "a field of " + stream.topic(), stream.fieldNames()));
        FieldType type = streams.get(0).field(field).type();
        for (DeclaredStream stream : streams) {
            if (stream.field(field).type() != type) {
                throw where.mistake(
                        field + " has one type in " + streams.get(0).topic() + " and another in " + stream.topic());
            }
        }
        return type;
    }

    /** The streams that {@code from} names. */
    static List<DeclaredStream> choose(YamlValue from, String what, List<DeclaredStream> streams) {
        List<String> topics =
                from.words(what, streams.stream().map(DeclaredStream::topic).toList());
        return streams.stream()
                .filter(stream -> topics.contains(stream.topic()))
                .toList();
    }

    private Measure measure(YamlValue yaml) {
        String name = Names.rollupColumn(yaml, yaml.key());
        if (!yaml.isMapping()) {
            throw yaml.mistake(name + " needs a formula, such as {count: records} or {average: FIELD}");
        }
        yaml.allow(Stream.of(FORMULAS, FILTERS, List.of("hidden"))
                .flatMap(List::stream)
                .toList());
        List<YamlValue> formulas = yaml.entries().stream()
                .filter(entry -> FORMULAS.contains(entry.key()))
                .toList();
        if (formulas.size() != 1) {
            throw yaml.mistake(name + " needs exactly one of " + String.join(", ", FORMULAS));
        }
        YamlValue formula = formulas.get(0);
        boolean hidden = yaml.find("hidden").map(YamlValue::flag).orElse(false);
        Measure measure = switch (formula.key()) {
            case "weighted_sum" -> weightedSum(name, formula, hidden);
            case "ratio" -> {
                List<YamlValue> parts = formula.pair();
                yield new Measure(name, new Formula.Ratio(earlier(parts.get(0)), earlier(parts.get(1))), false, hidden);
            }
            case "rank" -> new Measure(name, new Formula.Rank(earlier(formula)), true, hidden);
            default -> aggregate(yaml, formula, hidden);
        };
        if (!(measure.formula() instanceof Formula.Aggregate)) {
            yaml.allow(List.of(formula.key(), "hidden"));
        }
        return measure;
    }

    private Measure aggregate(YamlValue yaml, YamlValue formula, boolean hidden) {
        Statistic statistic = Labels.parse("formula", formula.key(), Statistic.values());
        List<DeclaredStream> sources = yaml.find("from")
                .map(from -> choose(from, "a stream of this rollup", streams))
                .orElse(streams);
        String field = formula.text();
        boolean whole = true;
        if (statistic == Statistic.COUNT) {
            for (DeclaredStream source : sources) {
                formula.word(
                        "\"records\" or a field of " + source.topic(),
                        Stream.concat(Stream.of(RECORDS), source.fieldNames().stream())
                                .toList());
            }
            field = field.equals(RECORDS) ? null : field;
        } else {
            whole = numeric(formula, field, sources) == FieldType.INTEGER
                    && statistic != Statistic.AVERAGE
                    && statistic != Statistic.STDDEV;
        }
        Optional<YamlValue> any = yaml.find("where_any");
        if (any.isPresent() && yaml.find("where").isPresent()) {
            throw yaml.mistake(yaml.key() + " can have where or where_any, not both");
        }
        List<Condition> conditions = any.or(() -> yaml.find("where")).stream()
                .flatMap(where -> where.entries().stream())
                .map(test -> condition(test, sources))
                .toList();
        List<String> topics = sources.stream().map(DeclaredStream::topic).toList();
        return new Measure(
                yaml.key(),
                new Formula.Aggregate(statistic, field, topics, conditions, any.isPresent()),
                whole,
                hidden);
    }

    private static Condition condition(YamlValue test, List<DeclaredStream> sources) {
        if (!test.isMapping()) {
            return new Condition.Is(test.key(), test.as(typeOf(test, test.key(), sources)));
        }
        test.allow(List.of("outside"));
        numeric(test, test.key(), sources);
        List<YamlValue> bounds = test.get("outside").pair();
        BigDecimal low = bounds.get(0).number();
        BigDecimal high = bounds.get(1).number();
        if (low.compareTo(high) > 0) {
            throw test.mistake("the range of " + test.key() + " must have its lower end first");
        }
        return new Condition.Outside(test.key(), low, high);
    }

    private static FieldType numeric(YamlValue where, String field, List<DeclaredStream> sources) {
        FieldType type = typeOf(where, field, sources);
        if (!type.isNumeric()) {
            throw where.mistake(field + " is " + Labels.of(type) + ", and this needs an integer or a number");
        }
        return type;
    }

    private Measure weightedSum(String name, YamlValue weights, boolean hidden) {
        List<Formula.Term> terms = weights.entries().stream()
                .map(term -> new Formula.Term(earlier(term, term.key()), term.number()))
                .toList();
        boolean whole = terms.stream()
                .allMatch(term -> measures.get(term.column()).whole()
                        && term.weight().stripTrailingZeros().scale() <= 0);
        return new Measure(name, new Formula.WeightedSum(terms), whole, hidden);
    }

    private int earlier(YamlValue name) {
        return earlier(name, name.text());
    }

    private int earlier(YamlValue where, String name) {
        List<String> names = measures.stream().map(Measure::name).toList();
        return names.indexOf(where.oneOf(name, "a column declared above this one", names));
    }
}
