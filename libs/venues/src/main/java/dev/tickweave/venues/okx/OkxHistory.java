package dev.tickweave.venues.okx;

import dev.tickweave.core.candle.Width;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentKind;
import dev.tickweave.core.signal.FundingSettled;
import dev.tickweave.core.time.Micros;
import dev.tickweave.venues.backfill.CandlePage;
import dev.tickweave.venues.backfill.Dataset;
import dev.tickweave.venues.backfill.FundingPages;
import dev.tickweave.venues.backfill.VenueHistory;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** OKX's candles, and the funding of the last three months, over REST. */
record OkxHistory(OkxApi api) implements VenueHistory {
    private static final int PAGE = 100;

    /** Without the suffix, the wider ones start by Hong Kong's clock. */
    private static final Map<Width, String> BARS = Map.ofEntries(
            Map.entry(Width.M1, "1m"),
            Map.entry(Width.M3, "3m"),
            Map.entry(Width.M5, "5m"),
            Map.entry(Width.M15, "15m"),
            Map.entry(Width.M30, "30m"),
            Map.entry(Width.H1, "1H"),
            Map.entry(Width.H2, "2H"),
            Map.entry(Width.H4, "4H"),
            Map.entry(Width.H6, "6Hutc"),
            Map.entry(Width.H12, "12Hutc"),
            Map.entry(Width.D1, "1Dutc"));

    @Override
    public Set<Dataset> datasets() {
        return Set.of(Dataset.CANDLES, Dataset.FUNDING);
    }

    @Override
    public Set<Width> widths() {
        return BARS.keySet();
    }

    @Override
    public int candlesPerPage() {
        return PAGE;
    }

    @Override
    public CandlePage candles(Instrument instrument, Width width, long fromMicros, long toMicros)
            throws InterruptedException {
        String query = "&bar=" + BARS.get(width) + "&after=" + toMicros / Micros.MILLI + "&before="
                + (fromMicros / Micros.MILLI - 1) + "&limit=" + PAGE;
        // A contract's first volume counts contracts, and its second the base asset.
        boolean spot = Okx.VENUE.describe(instrument).kind() == InstrumentKind.SPOT;
        return CandlePage.read(
                instrument,
                width,
                api.get("market/history-candles", instrument, query),
                "window_start",
                "open",
                "high",
                "low",
                "close",
                spot ? "volume" : "contracts",
                spot ? "in_quote" : "volume",
                "quote_volume");
    }

    @Override
    public List<FundingSettled> funding(Instrument instrument, long fromMicros, long toMicros)
            throws InterruptedException {
        return FundingPages.between(
                fromMicros, toMicros, before -> api.funding(instrument, "&after=" + before / Micros.MILLI));
    }
}
