package dev.tickweave.venues.binance;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.candle.Width;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.venues.backfill.ArchiveFile;
import dev.tickweave.venues.backfill.ArchivePeriod;
import dev.tickweave.venues.backfill.Dataset;
import dev.tickweave.venues.protocol.Hosts;
import java.net.URI;
import java.net.URLEncoder;
import java.time.LocalDate;
import java.time.YearMonth;

/**
 * Names the files in which Binance publishes its history.
 *
 * @param market {@code spot} or {@code futures/um}
 * @param trades the kind of file that holds its trades: {@code trades} or {@code aggTrades}
 */
public record BinanceArchive(URI site, String market, String trades) {
    public static final String PUBLIC_SITE = "https://data.binance.vision";

    public ArchiveFile file(
            Instrument instrument, Dataset dataset, Width width, ArchivePeriod period, LocalDate start) {
        String symbol = URLEncoder.encode(instrument.symbol(), UTF_8);
        String stem = switch (dataset) {
            case CANDLES -> "klines/%1$s/%2$s/%1$s-%2$s".formatted(symbol, width.label());
            case TRADES -> "%2$s/%1$s/%1$s-%2$s".formatted(symbol, trades);
            case FUNDING -> "fundingRate/%1$s/%1$s-fundingRate".formatted(symbol);
        };
        boolean monthly = period == ArchivePeriod.MONTH;
        String path = "/data/" + market + (monthly ? "/monthly/" : "/daily/") + stem + "-"
                + (monthly ? YearMonth.from(start) : start) + ".zip";
        return new ArchiveFile(Hosts.join(site, path), Hosts.join(site, path + ".CHECKSUM"));
    }
}
