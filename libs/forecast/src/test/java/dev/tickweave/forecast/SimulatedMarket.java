package dev.tickweave.forecast;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.market.MemoryHistory;
import dev.tickweave.history.market.NewsItem;
import dev.tickweave.history.market.PriceBar;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;

/** Five-minute candles whose volatility comes in spells and follows the clock, with headlines at random times. */
final class SimulatedMarket {
    static final Instrument COIN = new Instrument("binance", "COINUSDT");
    static final long START = Micros.of(Instant.parse("2025-01-06T00:00:00Z"));
    static final long STEP = 5 * Micros.MINUTE;

    final List<PriceBar> bars = new ArrayList<>();
    final List<NewsItem> headlines = new ArrayList<>();

    /** @param headlineEffect what a headline multiplies volatility by, through the next whole hour */
    SimulatedMarket(long seed, int days, double headlineEffect) {
        Random random = new Random(seed);
        double price = 100;
        double spell = 0;
        Set<Long> stirredHours = new HashSet<>();
        for (long start = START; start < day(days); start += STEP) {
            spell = 0.998 * spell + 0.02 * random.nextGaussian();
            double clock = 0.4 * Math.sin(2 * Math.PI * (start % Micros.DAY) / Micros.DAY);
            double volatility =
                    0.001 * Math.exp(spell + clock) * (stirredHours.contains(start / Micros.HOUR) ? headlineEffect : 1);
            double open = price;
            double high = price;
            double low = price;
            for (int quarter = 0; quarter < 4; quarter++) {
                price *= Math.exp(volatility / 2 * random.nextGaussian());
                high = Math.max(high, price);
                low = Math.min(low, price);
            }
            bars.add(new PriceBar(start, start + STEP, open, high, low, price, 1 + random.nextDouble(), "reported"));
            if (random.nextInt(60) == 0) {
                headlines.add(new NewsItem(
                        start + STEP - 1, random.nextGaussian() / 3, "News", "Wire", List.of("COIN"), null));
                stirredHours.add(start / Micros.HOUR + 1);
            }
        }
    }

    static long day(int number) {
        return START + number * Micros.DAY;
    }

    MemoryHistory history() {
        return history(bar -> true);
    }

    MemoryHistory history(Predicate<PriceBar> kept) {
        MemoryHistory history = new MemoryHistory(COIN);
        bars.stream().filter(kept).forEach(history::add);
        headlines.forEach(history::add);
        return history;
    }
}
