package dev.tickweave.core.table;

import static dev.tickweave.core.table.Table.Trait.LAKE;
import static dev.tickweave.core.table.Table.Trait.PARTITIONED;
import static dev.tickweave.core.table.Table.Trait.PER_RECORD;
import static dev.tickweave.core.table.Table.Trait.REVISED;
import static dev.tickweave.core.table.Table.Trait.WAREHOUSE;

import dev.tickweave.core.json.Labels;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** The built-in tables. Columns are public: add new ones at the end, and never rename or retype one. */
public final class Tables {
    public static final Table RAW_TRADES =
            table("raw_trades", """
            venue text, symbol text, trade_id long, price decimal, quantity decimal, side text, trade_time timestamp,
            kafka_timestamp timestamp, trade_count long, origin text, received_at timestamp, kafka_partition long,
            kafka_offset long, venue_trade_id text, id_kind text, sets_price boolean""", List.of(), "trade_time", Set.of(LAKE, PARTITIONED, PER_RECORD));

    public static final Table ENRICHED_TRADES = table(
            "enriched_trades",
            """
            symbol text, price decimal, quantity decimal, trade_time timestamp, news_title text, sentiment double,
            news_time timestamp, window_start timestamp, window_end timestamp, venue text, trade_id long, side text,
            news_id text, macro json, trade_count long, venue_trade_id text, id_kind text, sets_price boolean""",
            List.of("venue", "symbol", "trade_id"),
            "trade_time",
            Set.of(LAKE, WAREHOUSE, PARTITIONED, PER_RECORD));

    public static final Table TRADE_NEWS_PAIRS = table(
            "trade_news_pairs",
            """
            venue text, symbol text, trade_id long, trade_time timestamp, price decimal, quantity decimal,
            news_id text, news_title text, sentiment double, news_time timestamp""",
            List.of("venue", "symbol", "trade_id", "news_id"),
            "trade_time",
            Set.of(LAKE, PARTITIONED, PER_RECORD));

    public static final Table CANDLES = table(
            "candles",
            """
            venue text, symbol text, width text, window_start timestamp, window_end timestamp, open decimal,
            high decimal, low decimal, close decimal, volume decimal, quote_volume decimal, taker_buy_volume decimal,
            trade_count long, vwap decimal, avg_price decimal, status text, revision long, news_count long,
            sentiment double, macro json, first_trade_id long, last_trade_id long, last_trade_time timestamp""",
            List.of("venue", "symbol", "width", "window_start"),
            "window_start",
            Set.of(LAKE, WAREHOUSE, PARTITIONED, REVISED));

    /** Every venue's own candle, whether or not it is outranked in {@link #CANDLES}. */
    public static final Table REPORTED_CANDLES = table(
            "reported_candles",
            """
            venue text, symbol text, width text, window_start timestamp, window_end timestamp, open decimal,
            high decimal, low decimal, close decimal, volume decimal, quote_volume decimal, taker_buy_volume decimal,
            trade_count long, vwap decimal""",
            List.of("venue", "symbol", "width", "window_start"),
            "window_start",
            Set.of(LAKE, PARTITIONED, REVISED));

    public static final Table NEWS = table("news", """
            news_id text, title text, description text, source text, url text, published_at timestamp,
            known_at timestamp, sentiment double, assets text_list, story_id text""", List.of("news_id"), "published_at", Set.of(LAKE, WAREHOUSE));

    public static final Table MACRO = table(
            "macro",
            "indicator text, date date, value decimal, frequency text, known_at timestamp, estimated boolean",
            List.of("indicator", "date", "known_at"),
            "known_at",
            Set.of(LAKE, WAREHOUSE));

    public static final Table NEWS_IMPACT = table(
            "news_impact",
            """
            news_id text, venue text, symbol text, published_at timestamp, sentiment double, return_before_5m double,
            return_1m double, return_5m double, return_30m double, volume_ratio double""",
            List.of("news_id", "venue", "symbol"),
            "published_at",
            Set.of(LAKE, WAREHOUSE, PARTITIONED, REVISED));

    public static final Table ALERTS = table("alerts", """
            symbol text, price decimal, alert_type text, threshold double, event_time timestamp, alert_id text,
            venue text, value double, evidence json, live boolean""", List.of("alert_id"), "event_time", Set.of(LAKE, WAREHOUSE));

    public static final Table GAPS =
            table("gaps", """
            venue text, symbol text, first_id long, last_id long, status text, missing long, start_time timestamp,
            end_time timestamp, reason text""", List.of("venue", "symbol", "first_id"), "start_time", Set.of(LAKE, WAREHOUSE, REVISED));

    public static final Table INSTRUMENTS =
            table("instruments", """
            venue text, symbol text, asset text, base text, quote text, kind text, contract_size decimal,
            inverse boolean, known_at timestamp""", List.of("venue", "symbol"), "known_at", Set.of(LAKE, WAREHOUSE, REVISED));

    public static final Table DERIVATIVES = table(
            "derivatives",
            """
            venue text, symbol text, time timestamp, mark_price decimal, index_price decimal, funding_rate decimal,
            next_funding_time timestamp, open_interest decimal""",
            List.of("venue", "symbol", "time"),
            "time",
            Set.of(LAKE, WAREHOUSE, PARTITIONED, REVISED));

    public static final Table FUNDING = table(
            "funding",
            "venue text, symbol text, funding_time timestamp, rate decimal",
            List.of("venue", "symbol", "funding_time"),
            "funding_time",
            Set.of(LAKE, WAREHOUSE, REVISED));

    /** Revised, so that one which is sent again replaces itself. */
    public static final Table LIQUIDATIONS = table(
            "liquidations",
            "venue text, symbol text, time timestamp, position text, price decimal, quantity decimal, liquidation_id text",
            List.of("venue", "symbol", "time", "liquidation_id"),
            "time",
            Set.of(LAKE, WAREHOUSE, PARTITIONED, REVISED));

    /** Revised, because the outcome is filled in later. */
    public static final Table FORECASTS = table(
            "forecasts",
            """
            venue text, symbol text, made_at timestamp, horizon text, model text, volatility double, return_p05 double,
            return_p50 double, return_p95 double, realized_volatility double, realized_return double, live boolean,
            trained_until timestamp""",
            List.of("venue", "symbol", "made_at", "horizon", "model"),
            "made_at",
            Set.of(LAKE, WAREHOUSE, PARTITIONED, REVISED));

    /** Revised, because a store that refuses a row may say so again after a restart. */
    public static final Table DEAD_LETTERS = table(
            "dead_letters",
            "topic text, partition long, offset long, reason text, payload text, code text, item text, "
                    + "kafka_timestamp timestamp",
            List.of("topic", "partition", "offset", "item", "kafka_timestamp"),
            "kafka_timestamp",
            Set.of(LAKE, WAREHOUSE, REVISED));

    public static final Table SOURCES = table(
            "sources",
            "source text, state text, since timestamp, detail text, last_event_at timestamp, delay_ms long, "
                    + "updated_at timestamp",
            List.of("source"),
            "updated_at",
            Set.of(WAREHOUSE, REVISED));

    public static final List<Table> ALL = List.of(
            RAW_TRADES,
            ENRICHED_TRADES,
            TRADE_NEWS_PAIRS,
            CANDLES,
            REPORTED_CANDLES,
            NEWS,
            MACRO,
            NEWS_IMPACT,
            ALERTS,
            GAPS,
            INSTRUMENTS,
            DERIVATIVES,
            FUNDING,
            LIQUIDATIONS,
            FORECASTS,
            DEAD_LETTERS,
            SOURCES);

    private Tables() {}

    private static Table table(String name, String columns, List<String> key, String time, Set<Table.Trait> traits) {
        List<Column> parsed = Arrays.stream(columns.split(",\\s*"))
                .map(column -> column.split(" ", 2))
                .map(words -> new Column(words[0], Labels.parse("type", words[1], ColumnType.values())))
                .toList();
        return new Table(name, parsed, key, time, traits);
    }
}
