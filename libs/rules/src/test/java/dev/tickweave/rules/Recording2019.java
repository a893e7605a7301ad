package dev.tickweave.rules;

import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.news.Article;
import dev.tickweave.core.time.Micros;
import dev.tickweave.testkit.Samples;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;

/** Binance's trades of 1 April 2019, with an article of our own every 37 minutes. */
public final class Recording2019 {
    private Recording2019() {}

    public static BruteForce read() {
        List<Trade> trades = Samples.lines("binance_dumps/BTCUSDT-trades-2019-04-01-head.csv.gz").stream()
                .map(line -> line.split(","))
                .map(cells -> new Trade(
                        Events.BTC,
                        Long.parseLong(cells[0]),
                        Long.parseLong(cells[0]),
                        new BigDecimal(cells[1]),
                        new BigDecimal(cells[2]),
                        cells[5].equals("True") ? Side.SELL : Side.BUY,
                        Long.parseLong(cells[4]) * Micros.MILLI,
                        Origin.REPLAY))
                .toList();
        double start = (double) (trades.get(0).timeMicros() - Events.T0) / Micros.SECOND;
        List<Article> articles = IntStream.range(0, 26)
                .mapToObj(i -> Events.article("a" + i, start + 90 + i * 2_227, start + 120 + i * 2_227, "BTC"))
                .toList();
        return new BruteForce(trades, articles);
    }
}
