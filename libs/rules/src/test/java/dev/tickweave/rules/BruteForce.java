package dev.tickweave.rules;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.news.Article;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The joins, candles, spikes and impacts worked out the slow and obvious way, from trades in id order. */
public record BruteForce(List<Trade> trades, List<Article> articles) {
    public static final String CANDLE_COLUMNS =
            "window_start open high low close volume quote_volume taker_buy_volume trade_count";
    public static final String IMPACT_COLUMNS = "news_id return_before_5m return_1m return_5m return_30m";

    /** {@code trade_id news_id}. */
    public List<String> enriched() {
        return trades.stream()
                .map(trade -> trade.id() + " "
                        + about().filter(article -> article.knownMicros() <= trade.timeMicros()
                                        && article.knownMicros() >= trade.timeMicros() - Micros.DAY)
                                .max(Comparator.comparingLong(Article::knownMicros)
                                        .thenComparingLong(Article::publishedMicros))
                                .map(Article::id)
                                .orElse(null))
                .toList();
    }

    /** {@code trade_id news_id}. */
    public List<String> pairs() {
        return trades.stream()
                .flatMap(trade -> about().filter(article ->
                                Math.abs(article.publishedMicros() - trade.timeMicros()) <= 5 * Micros.MINUTE)
                        .map(article -> trade.id() + " " + article.id()))
                .toList();
    }

    public List<String> candles(long width) {
        Map<Long, List<Trade>> windows = trades.stream()
                .collect(Collectors.groupingBy(
                        trade -> trade.timeMicros() / width * width, TreeMap::new, Collectors.toList()));
        List<String> candles = new ArrayList<>();
        windows.forEach((start, in) -> candles.add(start + " "
                + Stream.of(
                                in.get(0).price(),
                                Collections.max(in.stream().map(Trade::price).toList()),
                                Collections.min(in.stream().map(Trade::price).toList()),
                                in.get(in.size() - 1).price(),
                                sum(in.stream().map(Trade::quantity)),
                                sum(in.stream().map(trade -> trade.price().multiply(trade.quantity()))),
                                sum(in.stream()
                                        .filter(trade -> trade.side() == Side.BUY)
                                        .map(Trade::quantity)),
                                BigDecimal.valueOf(in.size()))
                        .map(Decimals::toPlain)
                        .collect(Collectors.joining(" "))));
        return candles;
    }

    /** {@code event_time price}. */
    public List<String> spikes(BigDecimal threshold) {
        List<String> spikes = new ArrayList<>();
        long[] quietUntil = new long[2];
        for (int i = 0; i < trades.size(); i++) {
            Trade trade = trades.get(i);
            for (int j = i - 1; j >= 0 && trades.get(j).timeMicros() >= trade.timeMicros() - Micros.MINUTE; j--) {
                BigDecimal move = trade.price().subtract(trades.get(j).price());
                int direction = move.signum() > 0 ? 1 : 0;
                if (trade.timeMicros() >= quietUntil[direction]
                        && move.abs().compareTo(trades.get(j).price().multiply(threshold)) >= 0) {
                    quietUntil[direction] = trade.timeMicros() + 5 * Micros.MINUTE;
                    spikes.add(trade.timeMicros() + " " + Decimals.toPlain(trade.price()));
                }
            }
        }
        return spikes;
    }

    /** For articles published within the recording. */
    public List<String> impacts() {
        return about().map(article -> {
                    long minute = article.publishedMicros() / Micros.MINUTE;
                    return article.id() + " " + move(minute - 5, minute) + " " + move(minute, minute + 1) + " "
                            + move(minute, minute + 5) + " " + move(minute, minute + 30);
                })
                .toList();
    }

    private Double move(long fromMinute, long toMinute) {
        if (trades.get(0).timeMicros() >= fromMinute * Micros.MINUTE
                || trades.get(trades.size() - 1).timeMicros() < toMinute * Micros.MINUTE) {
            return null;
        }
        BigDecimal base = priceBefore(fromMinute);
        return priceBefore(toMinute)
                .subtract(base)
                .divide(base, MathContext.DECIMAL64)
                .doubleValue();
    }

    private BigDecimal priceBefore(long minute) {
        return trades.stream()
                .takeWhile(trade -> trade.timeMicros() < minute * Micros.MINUTE)
                .reduce((earlier, later) -> later)
                .orElseThrow()
                .price();
    }

    private Stream<Article> about() {
        return articles.stream()
                .filter(article ->
                        article.assets().contains("BTC") || article.assets().contains("*"));
    }

    private static BigDecimal sum(Stream<BigDecimal> values) {
        return values.reduce(BigDecimal.ZERO, BigDecimal::add);
    }
}
