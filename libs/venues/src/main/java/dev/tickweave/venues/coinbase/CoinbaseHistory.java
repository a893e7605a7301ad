package dev.tickweave.venues.coinbase;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.signal.Hole;
import dev.tickweave.venues.protocol.Http;
import dev.tickweave.venues.protocol.RestApi;
import dev.tickweave.venues.protocol.TradeHistory;
import dev.tickweave.venues.protocol.VenueException;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/** A product's trades over REST. Coinbase pages from new to old, so a hole is taken in windows, each read downward. */
record CoinbaseHistory(RestApi rest) implements TradeHistory {
    private static final int PAGE = 1_000;

    /** Under half of the 10 requests a second that an address may make, which leaves room for a second instance. */
    private static final Duration COST = Duration.ofMillis(250);

    @Override
    public Pages open(Hole hole) {
        return (fromId, lastId) -> window(hole.instrument(), fromId, Math.min(lastId, fromId + PAGE - 1));
    }

    private Page window(Instrument instrument, long fromId, long toId) throws InterruptedException {
        NavigableMap<Long, Trade> found = new TreeMap<>();
        for (long below = toId + 1; below > fromId; below = found.firstKey()) {
            olderThan(instrument, below, below - fromId).forEach(trade -> found.put(trade.id(), trade));
            if (found.lowerKey(below) == null) {
                break;
            }
        }
        return new Page(
                List.copyOf(found.subMap(fromId, true, toId, true).values()),
                Objects.requireNonNullElse(found.floorKey(toId), fromId - 1),
                toId);
    }

    private List<Trade> olderThan(Instrument instrument, long id, long limit) throws InterruptedException {
        // "after" is further along in Coinbase's order, which means older.
        String path = "/products/" + URLEncoder.encode(instrument.symbol(), UTF_8) + "/trades";
        Http.Reply reply = rest.get(path + "?limit=" + limit + "&after=" + id, Map.of(), COST);
        if (reply.status() == 404 && reply.json().path("message").asText().equals("NotFound")) {
            throw VenueException.permanent("Coinbase has no such product");
        }
        return reply.rows()
                .valueStream()
                .map(row -> CoinbaseFrames.parseRow(row, instrument, Origin.REFILL))
                .toList();
    }
}
