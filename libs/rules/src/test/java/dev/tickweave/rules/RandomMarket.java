package dev.tickweave.rules;

import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.news.Article;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** A seeded market: a few hours of trades with quiet stretches, and articles among them. */
final class RandomMarket {
    private RandomMarket() {}

    static BruteForce of(Random random, int size, Origin origin) {
        List<Trade> trades = new ArrayList<>();
        double seconds = 0;
        long cents = 1_000_000;
        for (int id = 1; id <= size; id++) {
            seconds += random.nextInt(300) == 0 ? random.nextInt(900) : random.nextInt(3) * random.nextInt(8_000) / 1e3;
            cents += random.nextInt(2_001) - 1_000;
            trades.add(new Trade(
                    Events.BTC,
                    id,
                    id,
                    BigDecimal.valueOf(cents, 2),
                    BigDecimal.valueOf(1 + random.nextInt(100_000), 5),
                    random.nextBoolean() ? Side.BUY : Side.SELL,
                    Events.at(seconds),
                    origin));
        }
        List<Article> articles = new ArrayList<>();
        for (int i = 0; i < 25; i++) {
            double published = 60 + random.nextDouble() * (seconds - 120);
            String asset = List.of("BTC", "BTC", "ETH", "*").get(random.nextInt(4));
            articles.add(Events.article("a" + i, published, published + random.nextInt(240), asset));
        }
        return new BruteForce(trades, articles);
    }
}
