package dev.tickweave.history.rejoin;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.stores.InstrumentColumns;
import dev.tickweave.lake.RowSource;
import dev.tickweave.rules.alerts.Alerts;
import dev.tickweave.rules.candles.CandleRows;
import dev.tickweave.rules.context.Articles;
import dev.tickweave.rules.context.AssetNews;
import dev.tickweave.rules.context.Headline;
import dev.tickweave.rules.context.MacroHistory;
import dev.tickweave.rules.joins.TradeJoins;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Gives stored rows the news and macro values that the stream's rules would, for the days of one span. */
public final class RowJoins {
    private static final Table TRADES = Tables.ENRICHED_TRADES;
    private static final int TRADE_TIME = TRADES.indexOf("trade_time");
    private static final int TRADE_MACRO = TRADES.indexOf("macro");
    private static final int WINDOW_START = Tables.CANDLES.indexOf("window_start");
    private static final int WINDOW_END = Tables.CANDLES.indexOf("window_end");
    private static final int NEWS_COUNT = Tables.CANDLES.indexOf("news_count");
    private static final int CANDLE_SENTIMENT = Tables.CANDLES.indexOf("sentiment");
    private static final int CANDLE_MACRO = Tables.CANDLES.indexOf("macro");
    private static final int ALERT_TIME = Tables.ALERTS.indexOf("event_time");
    private static final int EVIDENCE = Tables.ALERTS.indexOf("evidence");

    /** Where one table's rows carry an article. */
    private record ArticleColumns(int id, int title, int sentiment, int time) {
        ArticleColumns(Table table) {
            this(
                    table.indexOf("news_id"),
                    table.indexOf("news_title"),
                    table.indexOf("sentiment"),
                    table.indexOf("news_time"));
        }

        void set(@Nullable Object[] row, @Nullable Headline headline) {
            row[id] = headline == null ? null : headline.id();
            row[title] = headline == null ? null : headline.title();
            row[sentiment] = headline == null ? null : headline.sentiment();
            row[time] = headline == null ? null : headline.publishedMicros();
        }
    }

    private static final ArticleColumns OF_TRADE = new ArticleColumns(TRADES);
    private static final ArticleColumns OF_PAIR = new ArticleColumns(Tables.TRADE_NEWS_PAIRS);

    /** For each column of a pair, the trade's column of that name. */
    private static final int[] PAIR_FROM_TRADE = Tables.TRADE_NEWS_PAIRS.columns().stream()
            .mapToInt(column -> TRADES.indexOf(column.name()))
            .toArray();

    private final long fromMicros;
    private final long toMicros;
    private final Articles articles;
    private final MacroHistory macro;
    private final Map<Instrument, AssetNews> news = new HashMap<>();

    RowJoins(long fromMicros, long toMicros, Articles articles, MacroHistory macro) {
        this.fromMicros = fromMicros;
        this.toMicros = toMicros;
        this.articles = articles;
        this.macro = macro;
    }

    public RowSource trades(RowSource trades) {
        InstrumentColumns instruments = new InstrumentColumns(TRADES);
        return trades.map(row -> {
            long time = (Long) requireNonNull(row[TRADE_TIME]);
            OF_TRADE.set(row, about(instruments.of(row)).latestKnownAt(time));
            row[TRADE_MACRO] = macro.knownAt(time);
            return row;
        });
    }

    /** The rows of {@code trade_news_pairs} for these rows of {@code enriched_trades}. */
    public RowSource pairs(RowSource trades) {
        InstrumentColumns instruments = new InstrumentColumns(TRADES);
        return each -> trades.forEach(trade -> {
            long time = (Long) requireNonNull(trade[TRADE_TIME]);
            for (Headline near : about(instruments.of(trade))
                    .publishedBetween(time - TradeJoins.PAIR_SPAN, time + TradeJoins.PAIR_SPAN)) {
                @Nullable Object[] pair = new Object[PAIR_FROM_TRADE.length];
                for (int i = 0; i < pair.length; i++) {
                    pair[i] = trade[PAIR_FROM_TRADE[i]];
                }
                OF_PAIR.set(pair, near);
                each.accept(pair);
            }
        });
    }

    public RowSource candles(RowSource candles) {
        InstrumentColumns instruments = new InstrumentColumns(Tables.CANDLES);
        return candles.map(row -> {
            long start = (Long) requireNonNull(row[WINDOW_START]);
            long end = (Long) requireNonNull(row[WINDOW_END]);
            List<Headline> known = about(instruments.of(row)).knownBetween(start, end - 1);
            row[NEWS_COUNT] = (long) known.size();
            row[CANDLE_SENTIMENT] = CandleRows.meanSentiment(known);
            row[CANDLE_MACRO] = macro.knownAt(start);
            return row;
        });
    }

    /** Renews the headlines in the evidence of those alerts whose day is wanted, and is in this span. */
    RowSource alerts(RowSource alerts, LongPredicate wanted) {
        InstrumentColumns instruments = new InstrumentColumns(Tables.ALERTS);
        return alerts.map(row -> {
            long time = (Long) requireNonNull(row[ALERT_TIME]);
            long day = Micros.floor(time, Micros.DAY);
            if (covers(day)
                    && wanted.test(day)
                    && instruments.hasOne(row)
                    && row[EVIDENCE] instanceof String stored
                    && Json.readStored(stored) instanceof ObjectNode evidence) {
                String renewed = Json.toText(
                        evidence.deepCopy().set("headlines", Alerts.headlines(about(instruments.of(row)), time)));
                row[EVIDENCE] = Json.readStored(renewed).equals(evidence) ? stored : renewed;
            }
            return row;
        });
    }

    boolean covers(long day) {
        return day >= fromMicros && day < toMicros;
    }

    public AssetNews about(Instrument instrument) {
        return news.computeIfAbsent(instrument, unused -> articles.about(instrument.asset()));
    }
}
