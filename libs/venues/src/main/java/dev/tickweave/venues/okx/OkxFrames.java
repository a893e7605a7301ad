package dev.tickweave.venues.okx;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentSpec;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.SymbolName;
import dev.tickweave.core.market.TradeId;
import dev.tickweave.core.signal.DerivativeValues;
import dev.tickweave.core.signal.FundingSettled;
import dev.tickweave.core.signal.Liquidation;
import dev.tickweave.venues.protocol.MarketSink;
import dev.tickweave.venues.protocol.Occurrences;
import dev.tickweave.venues.protocol.Print;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads the data frames of one OKX socket or file. Each method throws a {@link RefusedException} for damaged input. */
final class OkxFrames {
    private final MarketSink sink;
    private final Predicate<Instrument> wanted;
    private final Occurrences occurrences = new Occurrences();

    private final Map<Instrument, FundingSettled> settled = new HashMap<>();

    /** An index is named by its pair, so its prices go to the contracts on that pair that have been heard of. */
    private final Map<String, Set<Instrument>> byIndex = new HashMap<>();

    /** @param wanted which instruments to keep of the liquidations, which come for every swap */
    OkxFrames(MarketSink sink, Predicate<Instrument> wanted) {
        this.sink = sink;
        this.wanted = wanted;
    }

    static String indexOf(Instrument contract) {
        return SymbolName.of(contract.symbol()).pair("-");
    }

    void follow(Instrument contract) {
        byIndex.computeIfAbsent(indexOf(contract), pair -> new LinkedHashSet<>())
                .add(contract);
    }

    /** Takes a frame with {@code arg} and {@code data}, and says whether its channel is one that we keep. */
    boolean read(JsonNode frame) {
        Consumer<Fields> reader = switch (frame.path("arg").path("channel").asText()) {
            case "trades", "trades-all" -> row -> sink.print(print(row, instrument(row)));
            case "mark-price" -> row -> sample(row, row.decimal("markPx"), null, null, null);
            case "funding-rate" -> this::funding;
            case "open-interest" -> row -> sample(row, null, null, null, row.decimal("oiCcy"));
            case "index-tickers" -> this::index;
            case "liquidation-orders" -> this::liquidations;
            default -> null;
        };
        if (reader != null) {
            new Fields(frame).list("data").forEach(reader);
        }
        return reader != null;
    }

    Instrument instrument(Fields row) {
        return new Instrument(sink.venue(Okx.VENUE).name(), row.text("instId"));
    }

    /** A row of the {@code trades} channel merges fills, and has the id of the last. */
    static Print print(Fields row, Instrument instrument) {
        long last = row.whole("tradeId");
        return new Print(
                instrument,
                TradeId.range(row.has("count") ? last - row.whole("count") + 1 : last, last),
                row.decimal("px"),
                row.decimal("sz"),
                Side.parse(row.text("side")),
                row.timeMicros("ts"));
    }

    /** A row of {@code funding-rate-history}. */
    static FundingSettled settled(Fields row, Instrument instrument) {
        return new FundingSettled(
                instrument,
                row.timeMicros("fundingTime"),
                row.decimal(row.has("realizedRate") ? "realizedRate" : "fundingRate"));
    }

    /** An entry of the list of instruments. */
    static InstrumentSpec spec(Fields entry, Instrument instrument) {
        InstrumentSpec named = Okx.VENUE.describe(instrument);
        if (!entry.has("ctVal")) {
            return named;
        }
        BigDecimal multiple = Objects.requireNonNullElse(entry.optionalDecimal("ctMult"), BigDecimal.ONE);
        return named.withContract(
                entry.decimal("ctVal").multiply(multiple), "inverse".equals(entry.optionalText("ctType")));
    }

    private void funding(Fields row) {
        if (!row.has("ts") || !row.has("fundingRate")) {
            sink.skip("funding frames with no rate or time");
            return;
        }
        // The rate applies at fundingTime; nextFundingTime is the settlement after that one.
        sample(row, null, row.decimal("fundingRate"), row.timeMicros("fundingTime"), null);
        if ("settled".equals(row.optionalText("settState"))
                && row.has("settFundingRate")
                && row.has("prevFundingTime")) {
            FundingSettled last = new FundingSettled(
                    instrument(row), row.timeMicros("prevFundingTime"), row.decimal("settFundingRate"));
            if (!last.equals(settled.put(last.instrument(), last))) {
                sink.signal(last);
            }
        }
    }

    private void sample(
            Fields row,
            @Nullable BigDecimal mark,
            @Nullable BigDecimal rate,
            @Nullable Long due,
            @Nullable BigDecimal openInterest) {
        Instrument contract = instrument(row);
        follow(contract);
        sink.sample(new DerivativeValues(contract, row.timeMicros("ts"), mark, null, rate, due, openInterest));
    }

    private void index(Fields row) {
        Set<Instrument> contracts = byIndex.getOrDefault(row.text("instId"), Set.of());
        if (contracts.isEmpty()) {
            sink.skip("index prices of no contract");
        }
        for (Instrument contract : contracts) {
            sink.sample(
                    new DerivativeValues(contract, row.timeMicros("ts"), null, row.decimal("idxPx"), null, null, null));
        }
    }

    private void liquidations(Fields row) {
        Instrument contract = instrument(row);
        if (!wanted.test(contract)) {
            return;
        }
        InstrumentSpec spec = sink.spec(contract);
        for (Fields order : row.list("details")) {
            if (spec.contractSize() == null) {
                sink.skip("liquidations in contracts of unknown size; add OKX's list of instruments");
            } else {
                Liquidation.PositionSide position = Liquidation.PositionSide.closedBy(Side.parse(order.text("side")));
                sink.signal(occurrences.liquidation(
                        spec, order.timeMicros("ts"), position, order.decimal("bkPx"), order.decimal("sz")));
            }
        }
    }
}
