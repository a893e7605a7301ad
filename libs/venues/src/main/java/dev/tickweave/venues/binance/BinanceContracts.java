package dev.tickweave.venues.binance;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentKind;
import dev.tickweave.core.market.InstrumentSpec;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.signal.DerivativeValues;
import dev.tickweave.core.signal.FundingSettled;
import dev.tickweave.core.signal.Liquidation;
import dev.tickweave.venues.protocol.MarketSink;
import dev.tickweave.venues.protocol.Occurrences;
import java.math.BigDecimal;
import java.util.function.Function;

/** Reads what Binance's futures markets say beside their trades, from one socket or file. */
final class BinanceContracts {
    private final MarketSink sink;
    private final Occurrences occurrences = new Occurrences();

    BinanceContracts(MarketSink sink) {
        this.sink = sink;
    }

    /** Takes a {@code markPriceUpdate} or a {@code forceOrder}, and says whether the event was one. */
    boolean readEvent(JsonNode payload, Function<String, Instrument> named) {
        Fields event = new Fields(payload);
        switch (payload.path("e").asText()) {
            case "markPriceUpdate" -> sink.sample(values(event, named.apply(event.text("s")), "E", "p", "i", "r", "T"));
            case "forceOrder" -> liquidation(new Fields(payload.path("o")), named);
            default -> {
                return false;
            }
        }
        return true;
    }

    /** Takes a row of a REST reply on funding, mark price or open interest, and says whether it was one. */
    boolean readRow(JsonNode json, Function<String, Instrument> named) {
        Fields row = new Fields(json);
        if (json.has("fundingTime") && json.has("fundingRate") && json.has("symbol")) {
            sink.signal(funding(row, named.apply(row.text("symbol"))));
        } else if (json.has("lastFundingRate")) {
            sink.sample(values(
                    row,
                    named.apply(row.text("symbol")),
                    "time",
                    "markPrice",
                    "indexPrice",
                    "lastFundingRate",
                    "nextFundingTime"));
        } else if (json.has("openInterest") && json.has("time")) {
            sink.sample(openInterest(row, named.apply(row.text("symbol"))));
        } else if (json.has("sumOpenInterest") && json.has("symbol")) {
            sink.sample(DerivativeValues.ofOpenInterest(
                    named.apply(row.text("symbol")), row.timeMicros("timestamp"), row.decimal("sumOpenInterest")));
        } else {
            return false;
        }
        return true;
    }

    static FundingSettled funding(Fields row, Instrument instrument) {
        return new FundingSettled(instrument, row.timeMicros("fundingTime"), row.decimal("fundingRate"));
    }

    static DerivativeValues openInterest(Fields row, Instrument instrument) {
        return DerivativeValues.ofOpenInterest(instrument, row.timeMicros("time"), row.decimal("openInterest"));
    }

    /** An entry of {@code exchangeInfo}. */
    static InstrumentSpec spec(Fields entry) {
        return new InstrumentSpec(
                BinanceFutures.USD_MARGINED.instrument(entry.text("symbol")),
                entry.text("baseAsset"),
                entry.text("quoteAsset"),
                entry.text("contractType").endsWith("PERPETUAL") ? InstrumentKind.PERPETUAL : InstrumentKind.FUTURE,
                BigDecimal.ONE,
                false);
    }

    private static DerivativeValues values(
            Fields fields, Instrument instrument, String time, String mark, String index, String rate, String next) {
        // A dated future has no funding, which it shows by a time of zero.
        Long due = fields.optionalTimeMicros(next);
        return new DerivativeValues(
                instrument,
                fields.timeMicros(time),
                fields.decimal(mark),
                fields.optionalDecimal(index),
                due == null ? null : fields.optionalDecimal(rate),
                due,
                null);
    }

    private void liquidation(Fields order, Function<String, Instrument> named) {
        BigDecimal filled = order.decimal("z");
        if (filled.signum() == 0) {
            sink.skip("liquidations that were not filled");
            return;
        }
        sink.signal(occurrences.liquidation(
                sink.spec(named.apply(order.text("s"))),
                order.timeMicros("T"),
                Liquidation.PositionSide.closedBy(Side.parse(order.text("S"))),
                order.decimal("ap"),
                filled));
    }
}
