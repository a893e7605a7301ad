package dev.tickweave.venues.bybit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentKind;
import dev.tickweave.core.market.InstrumentSpec;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.TradeId;
import dev.tickweave.core.signal.DerivativeValues;
import dev.tickweave.core.signal.FundingSettled;
import dev.tickweave.core.signal.Liquidation;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.venues.protocol.MarketSink;
import dev.tickweave.venues.protocol.Occurrences;
import dev.tickweave.venues.protocol.Print;
import dev.tickweave.venues.protocol.Venue;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Reads the data frames of one Bybit socket or file. Each method throws a {@link RefusedException} for damaged input. */
final class BybitFrames {
    private final MarketSink sink;
    private final Occurrences occurrences = new Occurrences();

    /** Each ticker's fields so far, since a delta leaves out those that have not changed. */
    private final Map<String, ObjectNode> tickers = new HashMap<>();

    BybitFrames(MarketSink sink) {
        this.sink = sink;
    }

    /** A topic's first word, such as {@code publicTrade}. */
    static String channelOf(JsonNode frame) {
        String topic = frame.path("topic").asText();
        return topic.substring(0, Math.max(0, topic.indexOf('.')));
    }

    static String symbolOf(JsonNode frame) {
        String topic = frame.path("topic").asText();
        return topic.substring(topic.lastIndexOf('.') + 1);
    }

    /** Takes a frame of this market, and says whether it held anything that we keep. */
    boolean read(JsonNode frame, Venue market) {
        Fields fields = new Fields(frame);
        switch (channelOf(frame)) {
            case "publicTrade" -> fields.list("data").forEach(trade -> readTrade(trade, market));
            case "allLiquidation" -> fields.list("data").forEach(row -> liquidation(row, market));
            case "kline" -> {
                return kline(frame, market);
            }
            case "tickers" -> {
                return ticker(frame, market);
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    void readTrade(Fields trade, Venue market) {
        sink.print(new Print(
                new Instrument(market.name(), trade.text("s")),
                TradeId.parse(market.idKind(), "i", trade.text("i")),
                trade.decimal("p"),
                trade.decimal("v"),
                Side.parse(trade.text("S")),
                trade.timeMicros("T")));
    }

    /** A row of {@code funding/history}. */
    static FundingSettled settled(Fields row, Instrument instrument) {
        return new FundingSettled(instrument, row.timeMicros("fundingRateTimestamp"), row.decimal("fundingRate"));
    }

    /** An entry of {@code instruments-info}. */
    static InstrumentSpec spec(Fields entry, Instrument instrument) {
        String type = Objects.requireNonNullElse(entry.optionalText("contractType"), "");
        InstrumentKind kind = type.isEmpty()
                ? InstrumentKind.SPOT
                : type.endsWith("Perpetual") ? InstrumentKind.PERPETUAL : InstrumentKind.FUTURE;
        return new InstrumentSpec(
                instrument,
                entry.text("baseCoin"),
                entry.text("quoteCoin"),
                kind,
                BigDecimal.ONE,
                type.startsWith("Inverse"));
    }

    /** A kline, from the socket or REST. An inverse contract's volume is in dollars, and its turnover in coins. */
    static ReportedCandle candle(Fields bar, InstrumentSpec spec, Width width) {
        return new ReportedCandle(
                spec.instrument(),
                width,
                bar.timeMicros("start"),
                bar.decimal("open"),
                bar.decimal("high"),
                bar.decimal("low"),
                bar.decimal("close"),
                bar.decimal(spec.inverse() ? "turnover" : "volume"),
                bar.decimal(spec.inverse() ? "volume" : "turnover"),
                null,
                null,
                null);
    }

    private boolean kline(JsonNode frame, Venue market) {
        if (!frame.path("topic").asText().startsWith("kline.1.")) {
            return false;
        }
        Instrument instrument = new Instrument(market.name(), symbolOf(frame));
        List<ReportedCandle> closed = new Fields(frame)
                .list("data").stream()
                        .filter(bar -> bar.object().path("confirm").asBoolean())
                        .map(bar -> candle(bar, sink.spec(instrument), Width.M1))
                        .toList();
        if (!closed.isEmpty()) {
            sink.signal(new Signal.Reported(instrument, closed));
        }
        return !closed.isEmpty();
    }

    private boolean ticker(JsonNode frame, Venue market) {
        InstrumentSpec spec = sink.spec(new Instrument(market.name(), symbolOf(frame)));
        if (spec.kind() == InstrumentKind.SPOT || !(frame.path("data") instanceof ObjectNode data)) {
            return false;
        }
        boolean delta = frame.path("type").asText().equals("delta");
        Fields known = new Fields(tickers.merge(symbolOf(frame), data, (old, next) -> delta ? old.setAll(next) : next));
        BigDecimal mark = known.optionalDecimal("markPrice");
        BigDecimal both = known.optionalDecimal("openInterest");
        BigDecimal open = null;
        if (both != null && (mark != null || !spec.inverse())) {
            open = spec.toBase(Bybit.CONTRACTS.oneSideOf(both), Objects.requireNonNullElse(mark, BigDecimal.ONE));
        }
        sink.sample(new DerivativeValues(
                spec.instrument(),
                new Fields(frame).timeMicros("ts"),
                mark,
                known.optionalDecimal("indexPrice"),
                known.optionalDecimal("fundingRate"),
                known.optionalTimeMicros("nextFundingTime"),
                open));
        return true;
    }

    private void liquidation(Fields row, Venue market) {
        // Bybit gives the position's side, where the others give that of the order which closed it.
        Liquidation.PositionSide position =
                Liquidation.PositionSide.closedBy(Side.parse(row.text("S")).opposite());
        InstrumentSpec spec = sink.spec(new Instrument(market.name(), row.text("s")));
        sink.signal(occurrences.liquidation(spec, row.timeMicros("T"), position, row.decimal("p"), row.decimal("v")));
    }
}
