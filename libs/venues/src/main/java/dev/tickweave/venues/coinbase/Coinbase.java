package dev.tickweave.venues.coinbase;

import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.SymbolName;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.venues.backfill.HistoryAccess;
import dev.tickweave.venues.backfill.VenueHistory;
import dev.tickweave.venues.protocol.Capture;
import dev.tickweave.venues.protocol.FrameReader;
import dev.tickweave.venues.protocol.TradeFeed;
import dev.tickweave.venues.protocol.Venue;
import java.util.List;
import java.util.Optional;

/** Coinbase. Its Exchange and Advanced Trade feeds number the same trades alike. */
public final class Coinbase implements Venue {
    public static final Coinbase VENUE = new Coinbase();

    private Coinbase() {}

    @Override
    public String name() {
        return CoinbaseFrames.VENUE;
    }

    @Override
    public IdKind idKind() {
        return IdKind.CONSECUTIVE;
    }

    @Override
    public List<String> otherNames() {
        return List.of("gdax", "coinbasepro", "coinbaseexchange", "coinbaseadvanced");
    }

    @Override
    public String spell(String symbol) {
        return symbol.contains("-") ? symbol : SymbolName.of(symbol).pair("-");
    }

    @Override
    public Optional<VenueHistory> history(HistoryAccess access) {
        return Optional.of(CoinbaseCandles.from(access));
    }

    @Override
    public Optional<TradeFeed> feed(Settings settings) {
        return Optional.of(CoinbaseFeed.from(settings));
    }

    @Override
    public FrameReader frames(Capture capture) {
        return new CoinbaseCapture(capture);
    }
}
