package dev.tickweave.venues.okx;

import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentKind;
import dev.tickweave.core.market.InstrumentSpec;
import dev.tickweave.core.market.SymbolName;
import dev.tickweave.core.market.TradeId;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.venues.backfill.HistoryAccess;
import dev.tickweave.venues.backfill.VenueHistory;
import dev.tickweave.venues.protocol.ArchiveLayout;
import dev.tickweave.venues.protocol.Capture;
import dev.tickweave.venues.protocol.FrameReader;
import dev.tickweave.venues.protocol.Print;
import dev.tickweave.venues.protocol.TradeFeed;
import dev.tickweave.venues.protocol.Venue;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** OKX. All its markets share one feed, and a symbol shows which it is of. */
public final class Okx implements Venue {
    public static final Okx VENUE = new Okx();

    /** Each linear contract has a size of its own, which only the list gives. These two are long-standing. */
    private static final Map<String, BigDecimal> LINEAR_SIZES =
            Map.of("BTC-USDT", new BigDecimal("0.01"), "ETH-USDT", new BigDecimal("0.1"));

    private Okx() {}

    @Override
    public String name() {
        return "okx";
    }

    @Override
    public IdKind idKind() {
        return IdKind.CONSECUTIVE;
    }

    @Override
    public List<String> otherNames() {
        return List.of("okex", "okex-swap", "okex-futures", "okex-options");
    }

    @Override
    public String spell(String symbol) {
        SymbolName name = SymbolName.of(symbol);
        return switch (name.kind()) {
            case SPOT -> name.pair("-");
            case PERPETUAL -> symbol.endsWith("-SWAP") ? symbol : name.pair("-") + "-SWAP";
            case FUTURE, OPTION -> symbol.replaceFirst("^(.+)/(.+):[A-Z]+-", "$1-$2-");
        };
    }

    @Override
    public InstrumentSpec describe(Instrument instrument) {
        SymbolName name = SymbolName.of(instrument.symbol());
        InstrumentSpec spec = InstrumentSpec.inBase(instrument, name, name.kind());
        if (name.kind() == InstrumentKind.SPOT) {
            return spec;
        }
        // BTC-USD_UM-SWAP is quoted in dollars, but linear.
        if (name.kind() == InstrumentKind.OPTION || instrument.symbol().contains("_")) {
            return spec.withContract(null, false);
        }
        return "USD".equals(name.quote())
                ? spec.withContract(BigDecimal.valueOf(name.base().equals("BTC") ? 100 : 10), true)
                : spec.withContract(LINEAR_SIZES.get(name.pair("-")), false);
    }

    @Override
    public Optional<VenueHistory> history(HistoryAccess access) {
        return Optional.of(new OkxHistory(
                new OkxApi(access.rest(name(), OkxFeed.from(access.settings()).hosts()), this::describe)));
    }

    @Override
    public Optional<TradeFeed> feed(Settings settings) {
        return Optional.of(OkxFeed.from(settings));
    }

    @Override
    public FrameReader frames(Capture capture) {
        return new OkxCapture(capture);
    }

    @Override
    public List<ArchiveLayout> archives(Capture capture) {
        Map<String, Instrument> instruments = new HashMap<>();
        return List.of(ArchiveLayout.headed("OKX trades", "trade_id,side,price,size,created_time", row -> {
            String symbol = row.text("instrument_name").isEmpty() ? capture.symbol() : row.text("instrument_name");
            capture.print(new Print(
                    instruments.computeIfAbsent(symbol, capture.venue(this)::instrument),
                    TradeId.consecutive(row.whole("trade_id")),
                    row.decimal("price"),
                    row.decimal("size"),
                    row.side(),
                    row.timeMicros("created_time")));
        }));
    }
}
