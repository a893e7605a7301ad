package dev.tickweave.history.audit;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.candle.CandleColumns;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.rejoin.RowJoins;
import dev.tickweave.history.rejoin.StoredContext;
import dev.tickweave.history.stores.InstrumentColumns;
import dev.tickweave.history.stores.Stores;
import dev.tickweave.lake.RowSource;
import dev.tickweave.rules.context.AssetNews;
import dev.tickweave.rules.context.Headline;
import dev.tickweave.rules.joins.TradeJoins;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks that each trade and candle carries the articles that it should, and that no pair is missing or made up. */
record JoinAudit(Snapshot lake, Findings findings) {
    private static final Table TRADES = Tables.ENRICHED_TRADES;
    private static final Table PAIRS = Tables.TRADE_NEWS_PAIRS;
    private static final int TRADE_ID = TRADES.indexOf("trade_id");
    private static final int TRADE_TIME = TRADES.indexOf("trade_time");
    private static final int TRADE_ARTICLE = TRADES.indexOf("news_id");
    private static final int TRADE_SENTIMENT = TRADES.indexOf("sentiment");
    private static final int PAIR_ARTICLE = PAIRS.indexOf("news_id");
    private static final int PAIR_TRADE = PAIRS.indexOf("trade_id");

    private record Pairing(Instrument instrument, String article) {}

    /** The trades that are paired with one article. */
    private static final class Paired {
        long count;
        long digest;

        void add(long tradeId) {
            count++;
            digest += new SplittableRandom(tradeId).nextLong();
        }
    }

    void run() {
        RowSource news = lake.rows(Tables.NEWS, Stores.UNDATED);
        StoredContext context = new StoredContext(news, lake.rows(Tables.MACRO, Stores.UNDATED));
        for (long day : lake.days(TRADES, PAIRS, Tables.CANDLES)) {
            if (day >= lake.retainedFromMicros()) {
                checkTrades(day, context.on(day));
            }
            checkCandles(day, context.on(day));
        }
    }

    private void checkTrades(long day, RowJoins joins) {
        Map<Pairing, Paired> expected = new LinkedHashMap<>();
        Set<String> late = new HashSet<>();
        InstrumentColumns instruments = new InstrumentColumns(TRADES);
        lake.rows(TRADES, day).forEach(trade -> {
            Instrument instrument = instruments.of(trade);
            AssetNews news = joins.about(instrument);
            long id = (Long) requireNonNull(trade[TRADE_ID]);
            long time = (Long) requireNonNull(trade[TRADE_TIME]);
            checkArticle(instrument, trade, news.latestKnownAt(time));
            for (Headline near : news.publishedBetween(time - TradeJoins.PAIR_SPAN, time + TradeJoins.PAIR_SPAN)) {
                expected.computeIfAbsent(new Pairing(instrument, near.id()), unused -> new Paired())
                        .add(id);
                if (near.knownMicros() > near.publishedMicros() + TradeJoins.PAIR_SPAN) {
                    late.add(near.id());
                }
            }
        });
        checkPairs(day, expected, late);
    }

    private void checkArticle(Instrument instrument, @Nullable Object[] trade, @Nullable Headline due) {
        String id = due == null ? null : due.id();
        if (!Objects.equals(id, trade[TRADE_ARTICLE])) {
            findings.differs(
                    TRADES.name(),
                    name(instrument) + " trade " + trade[TRADE_ID] + " carries " + article(trade[TRADE_ARTICLE])
                            + ", and should carry " + article(id),
                    Findings.Remedy.REJOIN);
        } else if (due != null && !Objects.equals(due.sentiment(), trade[TRADE_SENTIMENT])) {
            findings.differs(
                    TRADES.name(),
                    name(instrument) + " trade " + trade[TRADE_ID] + " has another sentiment than its article",
                    Findings.Remedy.REJOIN);
        }
    }

    /** The stream need not pair an article that became known over five minutes late, so its pairs may fall short. */
    private void checkPairs(long day, Map<Pairing, Paired> expected, Set<String> late) {
        Map<Pairing, Paired> stored = new LinkedHashMap<>();
        InstrumentColumns instruments = new InstrumentColumns(PAIRS);
        lake.rows(PAIRS, day)
                .forEach(pair -> stored.computeIfAbsent(
                                new Pairing(instruments.of(pair), String.valueOf(pair[PAIR_ARTICLE])),
                                unused -> new Paired())
                        .add((Long) requireNonNull(pair[PAIR_TRADE])));
        Stream.concat(expected.keySet().stream(), stored.keySet().stream())
                .distinct()
                .forEach(pairing -> {
                    Paired due = expected.getOrDefault(pairing, new Paired());
                    Paired found = stored.getOrDefault(pairing, new Paired());
                    if (due.digest != found.digest && !(late.contains(pairing.article()) && found.count < due.count)) {
                        findings.differs(
                                PAIRS.name(),
                                String.format(
                                        Locale.ROOT,
                                        "article %s is paired with %,d trades of %s on %s, and should be with %s%,d",
                                        pairing.article(),
                                        found.count,
                                        name(pairing.instrument()),
                                        Micros.toDate(day),
                                        found.count == due.count ? "another " : "",
                                        due.count),
                                Findings.Remedy.REJOIN);
                    }
                });
    }

    private void checkCandles(long day, RowJoins joins) {
        InstrumentColumns instruments = new InstrumentColumns(Tables.CANDLES);
        lake.rows(Tables.CANDLES, day).forEach(candle -> {
            long start = CandleColumns.startMicros(candle);
            long end = (Long) requireNonNull(candle[CandleColumns.END]);
            long due = joins.about(instruments.of(candle))
                    .knownBetween(start, end - 1)
                    .size();
            if (!Long.valueOf(due).equals(candle[CandleColumns.NEWS_COUNT])) {
                findings.differs(
                        Tables.CANDLES.name(),
                        new Window(
                                        name(instruments.of(candle)),
                                        CandleColumns.width(candle).label(),
                                        start) + " has news_count " + candle[CandleColumns.NEWS_COUNT] + " and not "
                                + due,
                        Findings.Remedy.REJOIN);
            }
        });
    }

    private static String article(@Nullable Object id) {
        return id == null ? "no article" : "article " + id;
    }

    private static String name(Instrument instrument) {
        return instrument.venue() + " " + instrument.symbol();
    }
}
