package dev.tickweave.venues.coinbase;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.signal.Hole;
import dev.tickweave.venues.protocol.DownwardPages;
import dev.tickweave.venues.protocol.Http;
import dev.tickweave.venues.protocol.PageRows;
import dev.tickweave.venues.protocol.RestApi;
import dev.tickweave.venues.protocol.TradeHistory;
import dev.tickweave.venues.protocol.VenueException;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** A product's trades over REST. Coinbase pages from new to old. */
record CoinbaseHistory(RestApi rest) implements TradeHistory {
    private static final int PAGE = 1_000;

    /** Under half of the 10 requests a second that an address may make, which leaves room for a second instance. */
    private static final Duration COST = Duration.ofMillis(250);

    @Override
    public Pages open(Hole hole) {
        return new DownwardPages(PAGE, (id, limit) -> olderThan(hole.instrument(), id, limit));
    }

    private PageRows olderThan(Instrument instrument, long id, long limit) throws InterruptedException {
        // "after" is further along in Coinbase's order, which means older.
        String path = "/products/" + URLEncoder.encode(instrument.symbol(), UTF_8) + "/trades";
        Http.Reply reply = rest.get(path + "?limit=" + limit + "&after=" + id, Map.of(), COST);
        if (reply.status() == 404 && reply.json().path("message").asText().equals("NotFound")) {
            throw VenueException.permanent("Coinbase has no such product");
        }
        return PageRows.read(reply.rows(), row -> Optional.of(CoinbaseFrames.parseRow(row, instrument, Origin.REFILL)));
    }
}
