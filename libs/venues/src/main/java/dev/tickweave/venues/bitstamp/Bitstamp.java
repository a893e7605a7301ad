package dev.tickweave.venues.bitstamp;

import dev.tickweave.core.json.Fields;
import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentKind;
import dev.tickweave.core.market.InstrumentSpec;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.SymbolName;
import dev.tickweave.core.market.TradeId;
import dev.tickweave.venues.protocol.Capture;
import dev.tickweave.venues.protocol.FrameReader;
import dev.tickweave.venues.protocol.Print;
import dev.tickweave.venues.protocol.Venue;
import java.util.List;

/** Bitstamp. One counter numbers the trades of all its pairs. */
public final class Bitstamp implements Venue {
    public static final Bitstamp VENUE = new Bitstamp();

    private static final String TRADES = "live_trades_";
    private static final List<String> QUOTES = List.of("USDT", "USDC", "USD", "EUR", "GBP", "BTC", "ETH");

    private Bitstamp() {}

    @Override
    public String name() {
        return "bitstamp";
    }

    @Override
    public IdKind idKind() {
        return IdKind.RISING;
    }

    @Override
    public String spell(String symbol) {
        return SymbolName.of(symbol).kind() == InstrumentKind.SPOT ? symbol.replaceAll("[-/_]", "") : symbol;
    }

    @Override
    public InstrumentSpec describe(Instrument instrument) {
        SymbolName name = SymbolName.of(instrument.symbol(), QUOTES);
        return InstrumentSpec.inBase(instrument, name, name.kind());
    }

    @Override
    public FrameReader frames(Capture capture) {
        return json -> {
            String channel = json.path("channel").asText();
            if (json.has("event") && json.has("channel") && json.has("data")) {
                capture.format("Bitstamp frames");
                if (json.path("event").asText().equals("trade") && channel.startsWith(TRADES)) {
                    Instrument instrument = capture.venue(this).instrument(channel.substring(TRADES.length()));
                    capture.print(print(new Fields(json.path("data")), instrument, "id", "_str", "microtimestamp"));
                } else {
                    capture.skip(json.path("data").has("bids") ? Capture.BOOKS : Capture.NO_TRADE);
                }
                return true;
            }
            boolean row = json.has("tid")
                    && json.has("date")
                    && json.has("amount")
                    && json.path("type").asText().matches("[01]");
            if (row) {
                capture.format("Bitstamp REST trades");
                capture.print(
                        print(new Fields(json), capture.venue(this).instrument(capture.symbol()), "tid", "", "date"));
            }
            return row;
        };
    }

    /** A frame has each amount twice, and only the one whose name ends in {@code _str} is exact. */
    private static Print print(Fields trade, Instrument instrument, String id, String exact, String time) {
        return new Print(
                instrument,
                TradeId.rising(trade.whole(id)),
                trade.decimal("price" + exact),
                trade.decimal("amount" + exact),
                trade.whole("type") == 0 ? Side.BUY : Side.SELL,
                trade.timeMicros(time));
    }
}
