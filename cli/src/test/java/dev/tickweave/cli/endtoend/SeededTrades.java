package dev.tickweave.cli.endtoend;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Made-up trades that are the same in every run: a random walk near 4,100, in which an order may have several fills. */
public final class SeededTrades {
    public static final long FIRST_ID = 1_000_000;

    /** Not on a window's edge. */
    private static final Instant START = Instant.parse("2019-04-01T00:00:30Z");

    private SeededTrades() {}

    /** Spread evenly over {@code length}. */
    public static List<Trade> of(Instrument instrument, int count, Duration length) {
        Random random = new Random(count);
        List<Trade> trades = new ArrayList<>();
        long cents = 410_000;
        while (trades.size() < count) {
            cents += Math.round(random.nextGaussian() * 40 - (cents - 410_000) / 2_000.0);
            long time = Micros.of(START.plusMillis(length.toMillis() * trades.size() / count));
            Side side = random.nextBoolean() ? Side.BUY : Side.SELL;
            for (int fills = 1 + random.nextInt(3); fills > 0 && trades.size() < count; fills--) {
                long id = FIRST_ID + trades.size();
                BigDecimal quantity = BigDecimal.valueOf(1 + random.nextInt(500_000), 6);
                trades.add(
                        new Trade(instrument, id, id, BigDecimal.valueOf(cents, 2), quantity, side, time, Origin.LIVE));
            }
        }
        return trades;
    }
}
