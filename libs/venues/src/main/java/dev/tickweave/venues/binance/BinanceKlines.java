package dev.tickweave.venues.binance;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.candle.Width;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.time.Micros;
import dev.tickweave.venues.backfill.ArchiveFile;
import dev.tickweave.venues.backfill.ArchivePeriod;
import dev.tickweave.venues.backfill.CandlePage;
import dev.tickweave.venues.backfill.Dataset;
import dev.tickweave.venues.backfill.HistoryAccess;
import dev.tickweave.venues.backfill.VenueHistory;
import dev.tickweave.venues.protocol.Http;
import dev.tickweave.venues.protocol.RestApi;
import dev.tickweave.venues.protocol.VenueException;
import java.net.URLEncoder;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The history of a Binance market: its archive, and klines over REST.
 *
 * @param path that of its klines, such as {@code /api/v3/klines}
 * @param cost a page's share of the rate limit
 */
public record BinanceKlines(RestApi rest, String path, Duration cost, Optional<BinanceArchive> files)
        implements VenueHistory {
    private static final int PAGE = 1_000;
    private static final int INVALID_SYMBOL = -1121;

    /** Others may share our address, so we stop for the minute when its weight nears the 6,000 allowed. */
    private static final int CROWDED_WEIGHT = 5_400;

    public static BinanceKlines spot(HistoryAccess access) {
        return new BinanceKlines(
                access.rest(
                        BinanceFrames.VENUE, BinanceFeed.from(access.settings()).hosts()),
                "/api/v3/klines",
                Duration.ofMillis(40),
                access.archive(BinanceFrames.VENUE, BinanceArchive.PUBLIC_SITE)
                        .map(site -> new BinanceArchive(site, "spot", "trades")));
    }

    @Override
    public Set<Dataset> datasets() {
        return Set.of(Dataset.CANDLES, Dataset.TRADES);
    }

    @Override
    public Set<Width> widths() {
        return Set.copyOf(Width.ALL);
    }

    @Override
    public int candlesPerPage() {
        return PAGE;
    }

    @Override
    public CandlePage candles(Instrument instrument, Width width, long fromMicros, long toMicros)
            throws InterruptedException {
        String query = "?symbol=" + URLEncoder.encode(instrument.symbol(), UTF_8) + "&interval=" + width.label()
                + "&startTime=" + fromMicros / Micros.MILLI + "&endTime=" + (toMicros / Micros.MILLI - 1) + "&limit="
                + PAGE;
        Http.Reply reply = rest.get(path + query, Map.of(), cost);
        String used = reply.headers().getOrDefault("x-mbx-used-weight-1m", "");
        if (used.matches("\\d{1,9}") && Integer.parseInt(used) >= CROWDED_WEIGHT) {
            rest.pauseUntil(Micros.floor(rest.nowMicros(), Micros.MINUTE) + Micros.MINUTE + Micros.SECOND);
        }
        if (reply.status() == 400 && reply.json().path("code").asInt() == INVALID_SYMBOL) {
            throw VenueException.permanent("Binance has no such symbol");
        }
        return CandlePage.read(
                instrument,
                width,
                reply.rows(),
                "window_start",
                "open",
                "high",
                "low",
                "close",
                "volume",
                "close_time",
                "quote_volume",
                "trade_count",
                "taker_buy_volume");
    }

    @Override
    public Optional<ArchiveFile> archive(
            Instrument instrument, Dataset dataset, Width width, ArchivePeriod period, LocalDate start) {
        return files.map(archive -> archive.file(instrument, dataset, width, period, start));
    }
}
