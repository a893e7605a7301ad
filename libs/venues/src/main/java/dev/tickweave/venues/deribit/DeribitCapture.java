package dev.tickweave.venues.deribit;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.TradeId;
import dev.tickweave.core.signal.DerivativeValues;
import dev.tickweave.core.signal.Liquidation;
import dev.tickweave.venues.protocol.Capture;
import dev.tickweave.venues.protocol.FrameReader;
import dev.tickweave.venues.protocol.Occurrences;
import dev.tickweave.venues.protocol.Print;
import java.math.BigDecimal;
import java.util.Objects;

/** Deribit's notifications and REST replies in one file. */
final class DeribitCapture implements FrameReader {
    private final Capture capture;
    private final Occurrences occurrences = new Occurrences();

    DeribitCapture(Capture capture) {
        this.capture = capture;
    }

    @Override
    public boolean read(JsonNode json) {
        if (!json.has("jsonrpc") && !json.has("trade_seq")) {
            return false;
        }
        capture.format("Deribit frames");
        String channel = json.path("params").path("channel").asText();
        if (json.has("trade_seq")) {
            trade(new Fields(json));
        } else if (channel.startsWith("trades.")) {
            new Fields(json.path("params")).list("data").forEach(this::trade);
        } else if (json.path("result").has("trades")) {
            new Fields(json.path("result")).list("trades").forEach(this::trade);
        } else if (channel.startsWith("ticker.") && channel.contains("-PERPETUAL.")) {
            ticker(new Fields(json.path("params").path("data")));
        } else {
            capture.skip(
                    channel.startsWith("book.") || channel.startsWith("quote.") ? Capture.BOOKS : Capture.NO_TRADE);
        }
        return true;
    }

    private void trade(Fields trade) {
        Instrument instrument = instrument(trade);
        TradeId id = new TradeId(IdKind.CONSECUTIVE, trade.whole("trade_seq"), 1, trade.text("trade_id"));
        Side taker = Side.parse(trade.text("direction"));
        Print print = new Print(
                instrument, id, trade.decimal("price"), trade.decimal("amount"), taker, trade.timeMicros("timestamp"));
        capture.print(print);
        // M, T or MT: whether it was the maker or the taker who was liquidated.
        for (char party : Objects.requireNonNullElse(trade.optionalText("liquidation"), "")
                .toCharArray()) {
            Liquidation.PositionSide position =
                    Liquidation.PositionSide.closedBy(party == 'T' ? taker : taker.opposite());
            capture.signal(occurrences.liquidation(
                    capture.spec(instrument), print.timeMicros(), position, print.price(), print.size()));
        }
    }

    /** Funding is continuous here, so its rate is the one of the last eight hours, and has no next time. */
    private void ticker(Fields ticker) {
        Instrument instrument = instrument(ticker);
        BigDecimal mark = ticker.decimal("mark_price");
        capture.sample(new DerivativeValues(
                instrument,
                ticker.timeMicros("timestamp"),
                mark,
                ticker.optionalDecimal("index_price"),
                ticker.optionalDecimal("funding_8h"),
                null,
                capture.spec(instrument).toBase(ticker.decimal("open_interest"), mark)));
    }

    private Instrument instrument(Fields row) {
        return new Instrument(capture.venue(Deribit.VENUE).name(), row.text("instrument_name"));
    }
}
