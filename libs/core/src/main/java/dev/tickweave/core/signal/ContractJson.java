package dev.tickweave.core.signal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.json.Labels;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentKind;
import dev.tickweave.core.market.InstrumentSpec;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;

/** The signals about contracts, as their topic holds them. Fields are named as the tables' columns are. */
final class ContractJson {
    private ContractJson() {}

    static void write(Signal.AboutContract signal, ObjectNode json) {
        if (signal instanceof InstrumentListed listed) {
            InstrumentSpec spec = listed.spec();
            json.put("type", "instrument").put("base", spec.base()).put("quote", spec.quote());
            json.put("kind", Labels.of(spec.kind()))
                    .put("contract_size", spec.contractSize())
                    .put("inverse", spec.inverse());
        } else if (signal instanceof DerivativeValues values) {
            json.put("type", "derivative")
                    .put("mark_price", values.markPrice())
                    .put("index_price", values.indexPrice());
            json.put("funding_rate", values.fundingRate()).put("next_funding_time_us", values.nextFundingMicros());
            json.put("open_interest", values.openInterest());
        } else if (signal instanceof FundingSettled funding) {
            json.put("type", "funding").put("rate", funding.rate());
        } else if (signal instanceof Liquidation liquidation) {
            json.put("type", "liquidation").put("position", Labels.of(liquidation.position()));
            json.put("price", liquidation.price()).put("quantity", liquidation.quantity());
            json.put("occurrence", liquidation.occurrence());
        }
        json.put("time_us", signal.timeMicros());
    }

    static Signal.AboutContract read(String type, Instrument instrument, Fields json) {
        return switch (type) {
            case "instrument" ->
                new InstrumentListed(
                        new InstrumentSpec(
                                instrument,
                                json.text("base"),
                                json.optionalText("quote"),
                                Labels.parse("kind", json.text("kind"), InstrumentKind.values()),
                                json.optionalDecimal("contract_size"),
                                Boolean.parseBoolean(json.text("inverse"))),
                        json.whole("time_us"));
            case "derivative" ->
                new DerivativeValues(
                        instrument,
                        json.timeMicros("time_us"),
                        json.optionalDecimal("mark_price"),
                        json.optionalDecimal("index_price"),
                        json.optionalDecimal("funding_rate"),
                        json.optionalTimeMicros("next_funding_time_us"),
                        json.optionalDecimal("open_interest"));
            case "funding" -> new FundingSettled(instrument, json.timeMicros("time_us"), json.decimal("rate"));
            case "liquidation" ->
                new Liquidation(
                        instrument,
                        json.timeMicros("time_us"),
                        Labels.parse("position", json.text("position"), Liquidation.PositionSide.values()),
                        json.decimal("price"),
                        json.decimal("quantity"),
                        json.whole("occurrence"));
            default -> throw Refusal.BAD_VALUE.because("signal type " + RefusedException.quote(type) + " is unknown");
        };
    }
}
