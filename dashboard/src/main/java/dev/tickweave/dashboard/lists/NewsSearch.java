package dev.tickweave.dashboard.lists;

import dev.tickweave.core.json.Labels;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.dashboard.request.Arguments;
import dev.tickweave.dashboard.request.Parameter;
import dev.tickweave.dashboard.request.Parameter.Kind;
import dev.tickweave.dashboard.warehouse.Sql;
import dev.tickweave.history.market.HeadlineFilter;
import dev.tickweave.sentiment.Tone;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The parameters that choose headlines. The list, the chart and the study share them, and so find the same ones. */
public final class NewsSearch {
    private static final Filter ASSET = new Filter(
            Parameter.of("asset", "Such as BTC; market-wide articles match any", Kind.UPPER_CASE),
            "assets && ARRAY[?, '*']");
    private static final Filter MATCH = new Filter(
            Parameter.of("match", "Words that the title holds, in any inflection. Commas part alternatives", Kind.TEXT),
            "to_tsvector('english', title) @@ websearch_to_tsquery('english', replace(?, ',', ' or '))");
    private static final Filter SENTIMENT = new Filter(
            Parameter.choice("sentiment", "The class of its score", "positive", "neutral", "negative"),
            "CASE ? WHEN 'positive' THEN sentiment >= %1$s WHEN 'negative' THEN sentiment <= -%1$s"
                            .formatted(Tone.THRESHOLD)
                    + " ELSE abs(sentiment) < " + Tone.THRESHOLD + " END");
    private static final Filter SOURCE =
            new Filter(Parameter.of("source", "Its name, in any case", Kind.TEXT), "lower(source) = lower(?)");

    static final List<Filter> FILTERS = List.of(ASSET, MATCH, SENTIMENT, SOURCE);

    private NewsSearch() {}

    public static List<Parameter> parameters() {
        return FILTERS.stream().map(Filter::parameter).toList();
    }

    public static HeadlineFilter filter(Arguments arguments) {
        return new HeadlineFilter(
                arguments.get(ASSET.parameter()).orElse(null),
                arguments.get(MATCH.parameter()).orElse(null),
                arguments
                        .get(SENTIMENT.parameter())
                        .map(tone -> Labels.parse("sentiment", tone, Tone.values()))
                        .orElse(null),
                arguments.get(SOURCE.parameter()).orElse(null));
    }

    public static String condition(Sql sql, HeadlineFilter filter) {
        StringJoiner all = new StringJoiner(" AND ").add("true");
        add(all, sql, ASSET, filter.asset());
        add(all, sql, MATCH, filter.words());
        add(all, sql, SENTIMENT, filter.tone() == null ? null : filter.tone().label());
        add(all, sql, SOURCE, filter.source());
        return all.toString();
    }

    private static void add(StringJoiner all, Sql sql, Filter filter, @Nullable String value) {
        if (value != null) {
            all.add(filter.condition().replace("?", sql.bind(value, ColumnType.TEXT)));
        }
    }
}
