package dev.tickweave.venues.bybit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.candle.Width;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.signal.FundingSettled;
import dev.tickweave.core.time.Micros;
import dev.tickweave.venues.backfill.ArchiveFile;
import dev.tickweave.venues.backfill.ArchivePeriod;
import dev.tickweave.venues.backfill.CandlePage;
import dev.tickweave.venues.backfill.Dataset;
import dev.tickweave.venues.backfill.FundingPages;
import dev.tickweave.venues.backfill.VenueHistory;
import dev.tickweave.venues.protocol.Hosts;
import java.net.URI;
import java.net.URLEncoder;
import java.time.LocalDate;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Bybit's candles and funding over REST, and its daily files of contracts' trades.
 *
 * @param files the address of those files
 */
record BybitHistory(BybitApi api, Optional<URI> files) implements VenueHistory {
    static final String PUBLIC_FILES = "https://public.bybit.com";

    private static final int PAGE = 1_000;

    @Override
    public Set<Dataset> datasets() {
        return api.venue().equals(Bybit.SPOT) ? Set.of(Dataset.CANDLES) : Set.of(Dataset.values());
    }

    @Override
    public Set<Width> widths() {
        return EnumSet.complementOf(EnumSet.of(Width.H8));
    }

    @Override
    public int candlesPerPage() {
        return PAGE;
    }

    @Override
    public CandlePage candles(Instrument instrument, Width width, long fromMicros, long toMicros)
            throws InterruptedException {
        String interval = width == Width.D1 ? "D" : Long.toString(width.micros() / Micros.MINUTE);
        String query = "&interval=" + interval + "&start=" + fromMicros / Micros.MILLI + "&end="
                + (toMicros / Micros.MILLI - 1) + "&limit=" + PAGE;
        boolean inverse = api.venue().describe(instrument).inverse();
        return CandlePage.read(
                instrument,
                width,
                api.get("kline", instrument, query),
                "window_start",
                "open",
                "high",
                "low",
                "close",
                inverse ? "quote_volume" : "volume",
                inverse ? "volume" : "quote_volume");
    }

    @Override
    public Optional<ArchiveFile> archive(
            Instrument instrument, Dataset dataset, Width width, ArchivePeriod period, LocalDate start) {
        String symbol = URLEncoder.encode(instrument.symbol(), UTF_8);
        return files.filter(site -> dataset == Dataset.TRADES && period == ArchivePeriod.DAY)
                .map(site -> new ArchiveFile(
                        Hosts.join(site, "/trading/" + symbol + "/" + symbol + start + ".csv.gz"), null));
    }

    @Override
    public List<FundingSettled> funding(Instrument instrument, long fromMicros, long toMicros)
            throws InterruptedException {
        return FundingPages.between(
                fromMicros, toMicros, before -> api.funding(instrument, "&endTime=" + (before / Micros.MILLI - 1)));
    }
}
