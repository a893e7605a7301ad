package dev.tickweave.venues.coinbase;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.candle.Width;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.time.Micros;
import dev.tickweave.venues.backfill.CandlePage;
import dev.tickweave.venues.backfill.HistoryAccess;
import dev.tickweave.venues.backfill.VenueHistory;
import dev.tickweave.venues.protocol.Http;
import dev.tickweave.venues.protocol.RestApi;
import dev.tickweave.venues.protocol.VenueException;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.Map;
import java.util.Set;

/** Coinbase's candles over REST. It leaves out the windows that had no trade. */
public record CoinbaseCandles(RestApi rest) implements VenueHistory {
    private static final int PAGE = 300;

    /** Half of the 10 requests a second that an address may make, which leaves room for a recording. */
    private static final Duration COST = Duration.ofMillis(200);

    public static CoinbaseCandles from(HistoryAccess access) {
        return new CoinbaseCandles(access.rest(
                CoinbaseFrames.VENUE, CoinbaseFeed.from(access.settings()).hosts()));
    }

    @Override
    public Set<Width> widths() {
        return Set.of(Width.M1, Width.M5, Width.M15, Width.H1, Width.H6, Width.D1);
    }

    @Override
    public int candlesPerPage() {
        return PAGE;
    }

    @Override
    public CandlePage candles(Instrument instrument, Width width, long fromMicros, long toMicros)
            throws InterruptedException {
        // The end is included, so it names the last second of the range.
        String path = "/products/" + URLEncoder.encode(instrument.symbol(), UTF_8) + "/candles?granularity="
                + width.micros() / Micros.SECOND + "&start=" + Micros.toIso(fromMicros) + "&end="
                + Micros.toIso(toMicros - Micros.SECOND);
        Http.Reply reply = rest.get(path, Map.of(), COST);
        if (reply.status() == 404 && reply.json().path("message").asText().equals("NotFound")) {
            throw VenueException.permanent("Coinbase has no such product");
        }
        return CandlePage.read(
                instrument, width, reply.rows(), "window_start", "low", "high", "open", "close", "volume");
    }
}
