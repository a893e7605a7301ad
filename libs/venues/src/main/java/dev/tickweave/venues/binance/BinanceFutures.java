package dev.tickweave.venues.binance;

import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentKind;
import dev.tickweave.core.market.InstrumentSpec;
import dev.tickweave.core.market.SymbolName;
import dev.tickweave.core.market.TradeId;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.signal.DerivativeValues;
import dev.tickweave.core.signal.FundingSettled;
import dev.tickweave.venues.backfill.HistoryAccess;
import dev.tickweave.venues.backfill.VenueHistory;
import dev.tickweave.venues.protocol.ArchiveLayout;
import dev.tickweave.venues.protocol.Capture;
import dev.tickweave.venues.protocol.TradeFeed;
import dev.tickweave.venues.protocol.Venue;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Binance's futures markets. Their feeds number aggregates one by one, and leave some trades out of them. */
public final class BinanceFutures implements Venue {
    public static final BinanceFutures USD_MARGINED = new BinanceFutures("binance-futures", "binanceusdm", false);
    public static final BinanceFutures COIN_MARGINED = new BinanceFutures("binance-delivery", "binancecoinm", true);

    private static final Pattern COIN_SYMBOL = Pattern.compile(".+USD_(PERP|\\d{6})");
    private static final List<String> QUOTES = List.of("USDT", "USDC", "BUSD", "USD1", "BTC");

    private final String name;
    private final String ccxtName;
    private final boolean inverse;

    private BinanceFutures(String name, String ccxtName, boolean inverse) {
        this.name = name;
        this.ccxtName = ccxtName;
        this.inverse = inverse;
    }

    public static boolean isCoinMargined(String symbol) {
        return symbol.indexOf('_') > 0
                && COIN_SYMBOL.matcher(symbol).matches()
                && "USD".equals(SymbolName.of(symbol).quote());
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public IdKind idKind() {
        return IdKind.AGGREGATE;
    }

    @Override
    public List<String> otherNames() {
        return List.of(ccxtName);
    }

    @Override
    public String spell(String symbol) {
        if (!symbol.contains("/") && !symbol.contains("-")) {
            return symbol;
        }
        SymbolName parts = SymbolName.of(symbol);
        String expiry =
                parts.kind() == InstrumentKind.FUTURE ? "_" + symbol.substring(symbol.lastIndexOf('-') + 1) : "";
        return parts.pair("") + (inverse && expiry.isEmpty() ? "_PERP" : expiry);
    }

    @Override
    public Venue marketOf(SymbolName symbol) {
        return "USD".equals(symbol.quote()) ? COIN_MARGINED : USD_MARGINED;
    }

    /** The libraries record aggregates, and keep only their own ids. */
    @Override
    public TradeId libraryId(String text, long timeMicros) {
        return TradeId.parse(IdKind.AGGREGATE, "id", text);
    }

    /** Tardis.dev records single trades, which have ids of their own. */
    @Override
    public TradeId savedId(String text, long timeMicros) {
        return TradeId.parse(IdKind.CONSECUTIVE, "id", text);
    }

    @Override
    public InstrumentSpec describe(Instrument instrument) {
        SymbolName parts = SymbolName.of(instrument.symbol(), inverse ? List.of("USD") : QUOTES);
        InstrumentSpec spec = InstrumentSpec.inBase(
                instrument, parts, parts.kind() == InstrumentKind.SPOT ? InstrumentKind.PERPETUAL : parts.kind());
        return inverse ? spec.withContract(BigDecimal.valueOf(parts.base().equals("BTC") ? 100 : 10), true) : spec;
    }

    @Override
    public Optional<VenueHistory> history(HistoryAccess access) {
        return inverse ? Optional.empty() : Optional.of(BinanceFuturesHistory.from(access));
    }

    @Override
    public Optional<TradeFeed> feed(Settings settings) {
        return inverse ? Optional.empty() : Optional.of(BinanceFuturesFeed.from(settings));
    }

    @Override
    public List<ArchiveLayout> archives(Capture capture) {
        if (inverse) {
            return List.of();
        }
        Function<String, Instrument> named =
                symbol -> BinanceCapture.futures(capture, symbol).instrument(symbol);
        return List.of(
                ArchiveLayout.headed(
                        "Binance funding rates",
                        "calc_time,last_funding_rate",
                        row -> capture.signal(new FundingSettled(
                                named.apply(capture.symbol()),
                                row.timeMicros("calc_time"),
                                row.decimal("last_funding_rate")))),
                ArchiveLayout.headed("Binance open interest", "create_time,symbol,sum_open_interest", row -> {
                    Instrument instrument = named.apply(row.text("symbol"));
                    // For a COIN-M contract it is the "value" that is in coins.
                    BigDecimal size = row.optionalDecimal(
                            capture.spec(instrument).inverse() ? "sum_open_interest_value" : "sum_open_interest");
                    capture.sample(new DerivativeValues(
                            instrument, row.timeMicros("create_time"), null, null, null, null, size));
                }));
    }
}
