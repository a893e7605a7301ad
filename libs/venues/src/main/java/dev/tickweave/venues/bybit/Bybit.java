package dev.tickweave.venues.bybit;

import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentKind;
import dev.tickweave.core.market.InstrumentSpec;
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
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Bybit's two markets. The contracts' ids are UUIDs; spot's look consecutive, but skip with nothing lost. */
public final class Bybit implements Venue {
    public static final Bybit CONTRACTS = new Bybit(false);
    public static final Bybit SPOT = new Bybit(true);

    private static final List<String> CONTRACT_QUOTES = List.of("USDT", "USDC", "USD");
    private static final List<String> SPOT_QUOTES = List.of(
            "USDT", "USDC", "USDE", "USD1", "RLUSD", "XUSD", "USD", "EUR", "GBP", "BRL", "AED", "PLN", "TRY", "BTC",
            "ETH", "SOL", "MNT", "DAI");

    private final boolean spot;

    private Bybit(boolean spot) {
        this.spot = spot;
    }

    /** The part of Bybit's API that has this instrument. */
    String categoryOf(Instrument instrument) {
        return spot ? "spot" : describe(instrument).inverse() ? "inverse" : "linear";
    }

    @Override
    public String name() {
        return spot ? "bybit-spot" : "bybit";
    }

    @Override
    public IdKind idKind() {
        return spot ? IdKind.RISING : IdKind.OPAQUE;
    }

    @Override
    public String spell(String symbol) {
        SymbolName name = SymbolName.of(symbol);
        boolean joined = !symbol.contains("/") && (!symbol.contains("-") || name.kind() == InstrumentKind.FUTURE);
        if (joined || name.kind() == InstrumentKind.FUTURE) {
            return symbol;
        }
        return !spot && "USDC".equals(name.quote()) ? name.base() + "PERP" : name.pair("");
    }

    @Override
    public Venue marketOf(SymbolName symbol) {
        return symbol.kind() == InstrumentKind.SPOT ? SPOT : CONTRACTS;
    }

    @Override
    public InstrumentSpec describe(Instrument instrument) {
        if (spot) {
            return InstrumentSpec.inBase(
                    instrument, SymbolName.of(instrument.symbol(), SPOT_QUOTES), InstrumentKind.SPOT);
        }
        SymbolName name = SymbolName.of(instrument.symbol(), CONTRACT_QUOTES);
        // BTCPERP and BTC-27JUN25 are the contracts that settle in USDC. An inverse contract is one dollar.
        String quote = Objects.requireNonNullElse(name.quote(), "USDC");
        InstrumentKind kind = name.kind() == InstrumentKind.SPOT ? InstrumentKind.PERPETUAL : name.kind();
        return new InstrumentSpec(instrument, name.base(), quote, kind, BigDecimal.ONE, quote.equals("USD"));
    }

    @Override
    public boolean carriesClose() {
        return true;
    }

    /** Bybit adds up the longs and the shorts. */
    @Override
    public BigDecimal oneSideOf(BigDecimal openInterest) {
        return openInterest.divide(BigDecimal.valueOf(2));
    }

    @Override
    public Optional<VenueHistory> history(HistoryAccess access) {
        return Optional.of(new BybitHistory(
                new BybitApi(
                        access.rest(
                                name(), BybitFeed.from(access.settings(), this).hosts()),
                        this),
                access.archive(name(), BybitHistory.PUBLIC_FILES)));
    }

    @Override
    public Optional<TradeFeed> feed(Settings settings) {
        return Optional.of(BybitFeed.from(settings, this));
    }

    @Override
    public FrameReader frames(Capture capture) {
        return spot ? json -> false : new BybitCapture(capture);
    }

    @Override
    public List<ArchiveLayout> archives(Capture capture) {
        if (!spot) {
            return List.of(ArchiveLayout.headed(
                    "Bybit trades", "timestamp,symbol,side,size,price,trd_match_id", new BybitArchive(capture)));
        }
        // The id restarts at 1 in each file, so it names no trade.
        Occurrences occurrences = new Occurrences();
        return List.of(ArchiveLayout.headed("Bybit spot trades", "id,timestamp,price,volume,side", row -> {
            Instrument instrument = new Instrument(capture.venue(this).name(), capture.symbol());
            long time = row.timeMicros("timestamp");
            BigDecimal price = row.decimal("price");
            BigDecimal volume = row.decimal("volume");
            capture.print(new Print(
                    instrument,
                    occurrences.idOf(instrument, time, price, volume, row.side()),
                    price,
                    volume,
                    row.side(),
                    time));
        }));
    }
}
