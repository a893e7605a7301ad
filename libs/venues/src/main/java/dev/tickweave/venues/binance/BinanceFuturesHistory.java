package dev.tickweave.venues.binance;

import dev.tickweave.core.candle.Width;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.signal.FundingSettled;
import dev.tickweave.core.time.Micros;
import dev.tickweave.venues.backfill.ArchiveFile;
import dev.tickweave.venues.backfill.ArchivePeriod;
import dev.tickweave.venues.backfill.CandlePage;
import dev.tickweave.venues.backfill.Dataset;
import dev.tickweave.venues.backfill.HistoryAccess;
import dev.tickweave.venues.backfill.VenueHistory;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** The past of Binance USD-M futures: klines and files as on spot, and funding. */
record BinanceFuturesHistory(BinanceKlines klines) implements VenueHistory {
    /** A page of 1,000 weighs 5. */
    private static final Duration COST = Duration.ofMillis(250);

    private static final int FUNDING_PAGE = 1_000;

    static BinanceFuturesHistory from(HistoryAccess access) {
        String venue = BinanceFutures.USD_MARGINED.name();
        return new BinanceFuturesHistory(new BinanceKlines(
                access.rest(venue, BinanceFuturesFeed.from(access.settings()).hosts()),
                "/fapi/v1/klines",
                COST,
                access.archive(venue, BinanceArchive.PUBLIC_SITE)
                        .map(site -> new BinanceArchive(site, "futures/um", "aggTrades"))));
    }

    @Override
    public Set<Dataset> datasets() {
        return Set.of(Dataset.values());
    }

    @Override
    public Set<Width> widths() {
        return klines.widths();
    }

    @Override
    public int candlesPerPage() {
        return klines.candlesPerPage();
    }

    @Override
    public CandlePage candles(Instrument instrument, Width width, long fromMicros, long toMicros)
            throws InterruptedException {
        return klines.candles(instrument, width, fromMicros, toMicros);
    }

    /** Funding is filed only by the month. */
    @Override
    public Optional<ArchiveFile> archive(
            Instrument instrument, Dataset dataset, Width width, ArchivePeriod period, LocalDate start) {
        return dataset == Dataset.FUNDING && period == ArchivePeriod.DAY
                ? Optional.empty()
                : klines.archive(instrument, dataset, width, period, start);
    }

    @Override
    public List<FundingSettled> funding(Instrument instrument, long fromMicros, long toMicros)
            throws InterruptedException {
        BinanceFuturesApi api = new BinanceFuturesApi(klines.rest());
        NavigableMap<Long, FundingSettled> found = new TreeMap<>();
        // A settlement can be dated a few milliseconds either side of its hour.
        for (long from = fromMicros - Micros.SECOND; ; from = found.lastKey() + Micros.SECOND) {
            List<FundingSettled> page = api.funding(
                    instrument,
                    "&startTime=" + from / Micros.MILLI + "&endTime=" + toMicros / Micros.MILLI + "&limit="
                            + FUNDING_PAGE);
            page.forEach(settled -> found.put(settled.timeMicros(), settled));
            if (page.size() < FUNDING_PAGE || found.higherKey(from) == null) {
                return List.copyOf(found.subMap(fromMicros, toMicros).values());
            }
        }
    }
}
