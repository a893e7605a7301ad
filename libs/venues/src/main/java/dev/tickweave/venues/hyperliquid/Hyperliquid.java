package dev.tickweave.venues.hyperliquid;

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
import java.math.BigDecimal;
import java.util.Set;

/** Hyperliquid. A perpetual is named by its coin alone, and a spot pair by {@code @} and a number, or with a slash. */
public final class Hyperliquid implements Venue {
    public static final Hyperliquid VENUE = new Hyperliquid();

    private static final Set<String> BOOKS = Set.of("l2Book", "bbo");

    private Hyperliquid() {}

    @Override
    public String name() {
        return "hyperliquid";
    }

    @Override
    public IdKind idKind() {
        return IdKind.OPAQUE;
    }

    @Override
    public String spell(String symbol) {
        SymbolName name = SymbolName.of(symbol);
        return name.kind() == InstrumentKind.PERPETUAL ? name.base() : symbol;
    }

    @Override
    public InstrumentSpec describe(Instrument instrument) {
        String symbol = instrument.symbol();
        return symbol.startsWith("@") || symbol.contains("/")
                ? Venue.super.describe(instrument)
                : new InstrumentSpec(instrument, symbol, "USDC", InstrumentKind.PERPETUAL, BigDecimal.ONE, false);
    }

    @Override
    public FrameReader frames(Capture capture) {
        return json -> {
            String channel = json.path("channel").asText();
            if (json.has("coin") && json.has("tid")) {
                trade(new Fields(json), capture);
            } else if (channel.equals("trades") && json.path("data").path(0).has("coin")) {
                new Fields(json).list("data").forEach(trade -> trade(trade, capture));
            } else if (BOOKS.contains(channel) || channel.equals("subscriptionResponse")) {
                capture.skip(BOOKS.contains(channel) ? Capture.BOOKS : Capture.NO_TRADE);
            } else {
                return false;
            }
            capture.format("Hyperliquid frames");
            return true;
        };
    }

    /** A {@code tid} is a hash of 50 bits, which is unique only together with the trade's time. */
    @Override
    public TradeId savedId(String text, long timeMicros) {
        return new TradeId(IdKind.OPAQUE, TradeId.hash(text + ' ' + timeMicros), 1, text);
    }

    private void trade(Fields trade, Capture capture) {
        long time = trade.timeMicros("time");
        Side side = switch (trade.text("side")) {
            case "B" -> Side.BUY;
            case "A" -> Side.SELL;
            default -> Side.parse(trade.text("side"));
        };
        Instrument instrument = new Instrument(capture.venue(this).name(), trade.text("coin"));
        capture.print(new Print(
                instrument, savedId(trade.text("tid"), time), trade.decimal("px"), trade.decimal("sz"), side, time));
    }
}
