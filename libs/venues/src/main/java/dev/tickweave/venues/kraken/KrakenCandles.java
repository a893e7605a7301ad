package dev.tickweave.venues.kraken;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.time.Micros;
import dev.tickweave.venues.backfill.CandlePage;
import dev.tickweave.venues.backfill.VenueHistory;
import java.util.Set;

/** Kraken's candles over REST. It keeps only the latest of each width. */
record KrakenCandles(KrakenApi api) implements VenueHistory {
    private static final int KEPT = 720;

    @Override
    public Set<Width> widths() {
        return Set.of(Width.M1, Width.M5, Width.M15, Width.M30, Width.H1, Width.H4, Width.D1);
    }

    @Override
    public int candlesPerPage() {
        return KEPT;
    }

    @Override
    public long earliestMicros(Width width, long nowMicros) {
        return width.floor(nowMicros) - (KEPT - 1) * width.micros();
    }

    @Override
    public CandlePage candles(Instrument instrument, Width width, long fromMicros, long toMicros)
            throws InterruptedException {
        String query = "&interval=" + width.micros() / Micros.MINUTE + "&since=" + (fromMicros / Micros.SECOND - 1);
        JsonNode rows = KrakenApi.rows(api.get("OHLC", instrument, query));
        return CandlePage.read(
                instrument,
                width,
                rows,
                "window_start",
                "open",
                "high",
                "low",
                "close",
                "vwap",
                "volume",
                "trade_count");
    }
}
