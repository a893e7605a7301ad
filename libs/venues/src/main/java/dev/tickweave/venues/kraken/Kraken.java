package dev.tickweave.venues.kraken;

import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.SymbolName;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.venues.backfill.HistoryAccess;
import dev.tickweave.venues.backfill.VenueHistory;
import dev.tickweave.venues.protocol.ArchiveLayout;
import dev.tickweave.venues.protocol.Capture;
import dev.tickweave.venues.protocol.FrameReader;
import dev.tickweave.venues.protocol.Occurrences;
import dev.tickweave.venues.protocol.Print;
import dev.tickweave.venues.protocol.TradeFeed;
import dev.tickweave.venues.protocol.Venue;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Kraken's spot market. Its socket says {@code BTC/USD} where its REST API says {@code XBTUSD} or {@code XXBTZUSD}. */
public final class Kraken implements Venue {
    public static final Kraken VENUE = new Kraken();

    private static final List<String> QUOTES = List.of(
            "USDT", "USDC", "USD", "EUR", "GBP", "CAD", "CHF", "AUD", "JPY", "AED", "XBT", "BTC", "ETH", "DAI", "DOT",
            "SOL");

    /** The oldest pairs put X before a coin and Z before a currency. */
    private static final Pattern PREFIXED = Pattern.compile(
            "(X(?:XBT|ETH|ETC|LTC|XRP|XLM|XMR|ZEC|XDG|MLN|REP)|Z(?:EUR|GBP|USD)|USDT)(?:X(XBT|ETH)|Z(USD|EUR|GBP|CAD|JPY))");

    private static final Pattern SALE = Pattern.compile("\\d{10}(\\.\\d+)?(,[\\d.,eE+-]+){2}");

    private Kraken() {}

    /** A symbol as the REST API takes it. */
    static String restName(Instrument instrument) {
        return instrument
                .symbol()
                .replaceAll("\\bBTC\\b", "XBT")
                .replaceAll("\\bDOGE\\b", "XDG")
                .replace("/", "");
    }

    @Override
    public String name() {
        return "kraken";
    }

    @Override
    public IdKind idKind() {
        return IdKind.CONSECUTIVE;
    }

    @Override
    public String spell(String symbol) {
        Matcher old = PREFIXED.matcher(symbol);
        String pair = old.matches()
                ? old.group(1).replaceFirst("^[XZ]", "")
                        + '/'
                        + Objects.requireNonNullElse(old.group(2), "")
                        + Objects.requireNonNullElse(old.group(3), "")
                : symbol;
        return SymbolName.of(pair, QUOTES).pair("/");
    }

    @Override
    public Optional<VenueHistory> history(HistoryAccess access) {
        return Optional.of(new KrakenCandles(new KrakenApi(
                access.rest(name(), KrakenFeed.from(access.settings()).hosts()))));
    }

    @Override
    public Optional<TradeFeed> feed(Settings settings) {
        return Optional.of(KrakenFeed.from(settings));
    }

    @Override
    public FrameReader frames(Capture capture) {
        return new KrakenCapture(capture);
    }

    @Override
    public List<ArchiveLayout> archives(Capture capture) {
        Occurrences occurrences = new Occurrences();
        Map<String, Instrument> instruments = new HashMap<>();
        return List.of(new ArchiveLayout("Kraken time and sales", List.of("time", "price", "volume"), SALE, row -> {
            Instrument instrument = instruments.computeIfAbsent(capture.symbol(), capture.venue(this)::instrument);
            long time = row.timeMicros("time");
            BigDecimal price = row.decimal("price");
            BigDecimal volume = row.decimal("volume");
            capture.print(new Print(
                    instrument, occurrences.idOf(instrument, time, price, volume, null), price, volume, null, time));
        }));
    }
}
