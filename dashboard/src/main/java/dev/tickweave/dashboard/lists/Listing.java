package dev.tickweave.dashboard.lists;

import dev.tickweave.core.candle.Width;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.dashboard.request.Parameter;
import dev.tickweave.dashboard.request.Parameter.Kind;
import dev.tickweave.dashboard.warehouse.Sql;
import java.util.List;
import java.util.stream.Stream;

/** A table as a list: in the order of its time column and then its key, and narrowed by filters. */
public record Listing(String name, String summary, Table table, List<Filter> filters) {
    public static final Parameter FROM = Parameter.of("from", "The earliest time, included", Kind.TIME);
    public static final Parameter TO = Parameter.of("to", "The end of the range, excluded", Kind.TIME);
    public static final Parameter AFTER = Parameter.of("after", "A position, from a Link header", Kind.TEXT);
    public static final Parameter BEFORE = Parameter.of("before", "A position, from a Link header", Kind.TEXT);

    public static final List<Parameter> PAGING = List.of(FROM, TO, Parameter.LIMIT, Parameter.FORMAT, AFTER, BEFORE);

    static final Parameter WIDTH = Parameter.choice(
                    "width",
                    "The candles' width. Wider ones are built from narrower ones",
                    Width.ALL.stream().map(Width::label).toArray(String[]::new))
            .orElse(Width.M1.label());

    private static final Filter VENUE = Filter.equal(Parameter.VENUE);
    private static final Filter SYMBOL = Filter.equal(Parameter.SYMBOL);
    private static final Filter NEWS_ID = Filter.equal(Parameter.of("news_id", "One article", Kind.TEXT));

    static final List<Filter> INSTRUMENT = List.of(VENUE, SYMBOL);

    public static final List<Listing> BUILT_IN = List.of(
            new Listing("candles", "Candles", Tables.CANDLES, List.of(VENUE, SYMBOL, Filter.equal(WIDTH))),
            new Listing(
                    "trades",
                    "Trades, each with the news and macro values known at its time",
                    Tables.ENRICHED_TRADES,
                    List.of(VENUE, SYMBOL)),
            new Listing(
                    "news",
                    "Articles",
                    Tables.NEWS,
                    Stream.concat(NewsSearch.FILTERS.stream(), Stream.of(NEWS_ID))
                            .toList()),
            new Listing(
                    "impact", "Price moves around each article", Tables.NEWS_IMPACT, List.of(VENUE, SYMBOL, NEWS_ID)),
            new Listing(
                    "reactions",
                    "As impact, with the moves from the very moment of each article",
                    Reactions.TABLE,
                    List.of(VENUE, SYMBOL, NEWS_ID)),
            new Listing(
                    "alerts",
                    "Alerts, with their evidence",
                    Tables.ALERTS,
                    List.of(
                            VENUE,
                            // A rollup's alerts have its groups as symbols, in any case.
                            new Filter(
                                    Parameter.of("symbol", Parameter.SYMBOL.description(), Kind.TEXT),
                                    "symbol IN (?, upper(?))"),
                            Filter.equal(Parameter.of("alert_type", "Such as price_spike", Kind.LOWER_CASE)),
                            Filter.equal(Parameter.of("alert_id", "One alert", Kind.TEXT)))),
            new Listing(
                    "gaps",
                    "Holes in the feeds",
                    Tables.GAPS,
                    List.of(
                            VENUE,
                            SYMBOL,
                            Filter.equal(Parameter.choice(
                                    "status", "The hole's state", "open", "repaired", "unrecoverable")))),
            new Listing(
                    "derivatives",
                    "Contracts' mark and index prices, funding rates and open interest, each minute",
                    Tables.DERIVATIVES,
                    INSTRUMENT),
            new Listing("funding", "Perpetuals' settled funding rates", Tables.FUNDING, INSTRUMENT),
            new Listing("liquidations", "Positions that were closed by force", Tables.LIQUIDATIONS, INSTRUMENT),
            new Listing(
                    "forecasts",
                    "Forecasts of volatility, and what came of them",
                    Tables.FORECASTS,
                    List.of(
                            VENUE,
                            SYMBOL,
                            Filter.equal(Parameter.choice("horizon", "How far ahead", "1h", "24h")),
                            Filter.equal(Parameter.choice("model", "The network, or its baseline", "network", "har")))),
            new Listing("dead_letters", "Refused records", Tables.DEAD_LETTERS, List.of()));

    public List<Parameter> parameters() {
        return Stream.concat(filters.stream().map(Filter::parameter), PAGING.stream())
                .toList();
    }

    /** What a query reads from. */
    String source() {
        return table.equals(Reactions.TABLE) ? Reactions.ROWS : Sql.quoted(table.name());
    }

    /** No two rows agree in all of these. */
    List<Column> order() {
        return Stream.concat(Stream.of(table.timeColumn()), table.key().stream())
                .distinct()
                .map(column -> table.columns().get(table.indexOf(column)))
                .toList();
    }

    /** Whether the table is large enough that a rare instrument must not be looked for along the time index. */
    boolean indexedByInstrument() {
        // That way goes by the instruments that have candles, which a contract's own rows do not need.
        return table.is(Table.Trait.PARTITIONED)
                && filters.containsAll(INSTRUMENT)
                && !table.equals(Tables.DERIVATIVES)
                && !table.equals(Tables.LIQUIDATIONS);
    }
}
