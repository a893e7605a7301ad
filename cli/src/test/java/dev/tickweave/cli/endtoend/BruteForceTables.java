package dev.tickweave.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.cli.endtoend.FaultSources.Known;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The tables that a fault run must end with, worked out from its input by plain loops. */
record BruteForceTables(FaultSources sources) {
    private static final List<String> SYMBOLS =
            List.of(FaultSources.DIRECT.symbol(), FaultSources.OVER_SOCKET.symbol());

    void assertEqualTo(LakeRows lake) {
        Stream<String> raw = lake.lines("raw_trades", "symbol", "trade_id", "price", "quantity", "trade_time");
        LakeRows.assertSame(
                "raw_trades without repeats",
                raw.distinct(),
                forBoth(trade -> Stream.of(line(trade.id(), trade.price(), trade.quantity(), trade.timeMicros()))));
        LakeRows.assertSame(
                "enriched_trades",
                lake.lines("enriched_trades", "symbol", "trade_id", "price", "quantity", "news_title", "macro"),
                forBoth(trade -> Stream.of(line(
                        trade.id(),
                        trade.price(),
                        trade.quantity(),
                        lastKnown(sources.articles(), trade.timeMicros()),
                        macro(trade.timeMicros())))));
        LakeRows.assertSame(
                "trade_news_pairs",
                lake.lines("trade_news_pairs", "symbol", "trade_id", "news_title"),
                forBoth(trade -> sources.articles().stream()
                        .filter(article -> Math.abs(article.micros() - trade.timeMicros()) <= 5 * Micros.MINUTE)
                        .map(article -> line(trade.id(), article.what()))));
        LakeRows.assertSame(
                "candles",
                lake.lines(
                                "candles",
                                "symbol",
                                "width",
                                "window_start",
                                "open",
                                "high",
                                "low",
                                "close",
                                "volume",
                                "quote_volume",
                                "taker_buy_volume",
                                "trade_count",
                                "news_count",
                                "macro",
                                "status")
                        .map(line -> line.replace("repaired", "complete")),
                SYMBOLS.stream()
                        .flatMap(
                                symbol -> Stream.of(1, 5).flatMap(this::candles).map(candle -> symbol + " " + candle)));
        LakeRows.assertSame(
                "dead_letters without repeats",
                lake.lines("dead_letters", "topic", "payload")
                        .filter(line -> line.startsWith("trades_topic"))
                        .distinct(),
                sources.badRecords().stream().map(record -> line("trades_topic", record)));
        assertThat(lake.lines("news", "title"))
                .hasSize(sources.articles().size() + FaultSources.POLLED_ARTICLES)
                .doesNotHaveDuplicates();
        assertThat(lake.lines("macro", "indicator", "date", "value"))
                .hasSize(sources.rates().size() + FaultSources.POLLED_VALUES)
                .doesNotHaveDuplicates();
        assertThat(lake.lines("gaps", "status")).allMatch("repaired"::equals);
    }

    private Stream<String> forBoth(Function<Trade, Stream<String>> rows) {
        return SYMBOLS.stream()
                .flatMap(symbol -> sources.trades().stream().flatMap(rows).map(row -> symbol + " " + row));
    }

    private Stream<String> candles(int minutes) {
        long width = minutes * Micros.MINUTE;
        List<Trade> all = sources.trades();
        Map<Long, List<Trade>> windows =
                all.stream().collect(Collectors.groupingBy(trade -> trade.timeMicros() / width * width));
        List<String> candles = new ArrayList<>();
        windows.forEach((start, trades) -> {
            List<BigDecimal> prices = trades.stream().map(Trade::price).toList();
            Trade last = trades.get(trades.size() - 1);
            boolean atAnEdge = trades.get(0).id() == all.get(0).id()
                    || last.id() == all.get(all.size() - 1).id();
            candles.add(line(
                    minutes + "m",
                    start,
                    prices.get(0),
                    prices.stream().max(Comparator.naturalOrder()).orElseThrow(),
                    prices.stream().min(Comparator.naturalOrder()).orElseThrow(),
                    last.price(),
                    sum(trades, Trade::quantity),
                    sum(trades, trade -> trade.price().multiply(trade.quantity())),
                    sum(trades, trade -> trade.side() == Side.BUY ? trade.quantity() : BigDecimal.ZERO),
                    trades.size(),
                    sources.articles().stream()
                            .filter(article -> article.micros() / width * width == start)
                            .count(),
                    macro(start),
                    atAnEdge ? "partial" : "complete"));
        });
        return candles.stream();
    }

    private String macro(long micros) {
        return "{\"FEDFUNDS\":" + lastKnown(sources.rates(), micros) + "}";
    }

    /** Articles come more often than the day for which one is carried. */
    private static String lastKnown(List<Known> known, long micros) {
        return known.stream()
                .filter(each -> each.micros() <= micros)
                .map(Known::what)
                .reduce("null", (older, newer) -> newer);
    }

    private static BigDecimal sum(List<Trade> trades, Function<Trade, BigDecimal> amount) {
        return trades.stream().map(amount).reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    private static String line(Object... values) {
        return LakeRows.line(Stream.of(values));
    }
}
