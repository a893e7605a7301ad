package dev.tickweave.rules;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.news.Article;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.stream.LongStream;

/** Small made-up events. Times are seconds after {@link #T0}. */
public final class Events {
    public static final long T0 = Micros.of(Instant.parse("2024-03-01T12:00:00Z"));
    public static final Instrument BTC = new Instrument("binance", "BTCUSDT");

    private Events() {}

    public static long at(double seconds) {
        return T0 + Math.round(seconds * Micros.SECOND);
    }

    public static Trade trade(long id, double seconds, String price) {
        return aggregate(id, id, seconds, price, "1");
    }

    public static Trade aggregate(long id, long lastId, double seconds, String price, String quantity) {
        return new Trade(
                BTC, id, lastId, new BigDecimal(price), new BigDecimal(quantity), Side.BUY, at(seconds), Origin.LIVE);
    }

    /** A trade at 100 every {@code step} seconds, with ids from {@code first} to {@code last}; id 0 would be at T0. */
    public static List<Trade> flat(long first, long last, double step) {
        return LongStream.rangeClosed(first, last)
                .mapToObj(id -> trade(id, (double) id * step, "100"))
                .toList();
    }

    public static Article article(String id, double publishedSeconds, double knownSeconds, String... assets) {
        return new Article(
                id, "Title " + id, null, "Wire", null, at(publishedSeconds), at(knownSeconds), 0.5, List.of(assets));
    }
}
