package dev.tickweave.venues.binance;

import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentKind;
import dev.tickweave.core.market.InstrumentSpec;
import dev.tickweave.core.market.SymbolName;
import dev.tickweave.core.market.TradeId;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.venues.backfill.HistoryAccess;
import dev.tickweave.venues.backfill.VenueHistory;
import dev.tickweave.venues.protocol.Capture;
import dev.tickweave.venues.protocol.FrameReader;
import dev.tickweave.venues.protocol.TradeFeed;
import dev.tickweave.venues.protocol.Venue;
import java.util.Optional;

/** Binance's spot market. Its reader of files also reads the futures markets', whose frames look much the same. */
public final class Binance implements Venue {
    public static final Binance SPOT = new Binance();

    private Binance() {}

    @Override
    public String name() {
        return BinanceFrames.VENUE;
    }

    @Override
    public IdKind idKind() {
        return IdKind.CONSECUTIVE;
    }

    @Override
    public String spell(String symbol) {
        return symbol.replaceFirst("^([^-/_]+)[-/_](?!PERP$|\\d+$)([^-/_]+)$", "$1$2");
    }

    @Override
    public Venue marketOf(SymbolName symbol) {
        return symbol.kind() == InstrumentKind.SPOT ? this : BinanceFutures.USD_MARGINED.marketOf(symbol);
    }

    /** The libraries record aggregates, and keep only their own ids. */
    @Override
    public TradeId libraryId(String text, long timeMicros) {
        return TradeId.parse(IdKind.AGGREGATE, "id", text);
    }

    /** Futures dumps that are kept here under a symbol of their own are described as what they are. */
    @Override
    public InstrumentSpec describe(Instrument instrument) {
        SymbolName name = SymbolName.of(instrument.symbol());
        return BinanceFutures.isCoinMargined(instrument.symbol())
                ? BinanceFutures.COIN_MARGINED.describe(instrument)
                : InstrumentSpec.inBase(instrument, name, name.kind());
    }

    @Override
    public Optional<VenueHistory> history(HistoryAccess access) {
        return Optional.of(BinanceKlines.spot(access));
    }

    @Override
    public Optional<TradeFeed> feed(Settings settings) {
        return Optional.of(BinanceFeed.from(settings));
    }

    @Override
    public FrameReader frames(Capture capture) {
        return new BinanceCapture(capture);
    }
}
