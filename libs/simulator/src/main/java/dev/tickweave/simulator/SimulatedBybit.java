package dev.tickweave.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.SymbolName;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.time.Micros;
import io.vertx.core.http.HttpServerRequest;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Bybit's linear or spot market: trades with ids that prove nothing, klines, tickers and liquidations, and no refill. */
public final class SimulatedBybit extends SimulatedVenue {
    /** Spot's ids skip, with nothing lost. */
    private static final int SPOT_ID_STEP = 3;

    private final boolean spot;

    /** The tapes' venue says which market this is. */
    public SimulatedBybit(List<Tape> tapes) {
        super(tapes);
        spot = tapes.get(0).instrument().venue().equals("bybit-spot");
        server.every(Duration.ofSeconds(1), () -> forEachClient(this::describe));
    }

    @Override
    String name() {
        return spot ? "bybit-spot" : "bybit";
    }

    @Override
    void opened(Client client, HttpServerRequest request) {
        if (!request.path().equals(spot ? "/v5/public/spot" : "/v5/public/linear")) {
            client.cut();
        }
    }

    @Override
    void received(Client client, JsonNode message) {
        ObjectNode reply = Json.object()
                .put("op", message.path("op").asText())
                .put("conn_id", "1")
                .put("success", true);
        List<String> topics =
                message.path("args").valueStream().map(JsonNode::asText).toList();
        Optional<String> unknown =
                topics.stream().filter(topic -> !lists(symbolOf(topic))).findFirst();
        if (unknown.isPresent()) {
            reply.put("success", false).put("ret_msg", "error:handler not found,topic:" + unknown.get());
        } else {
            client.options().addAll(topics);
            topics.forEach(topic -> client.symbols().add(symbolOf(topic)));
        }
        client.send(Json.toText(reply));
    }

    @Override
    String frame(Trade trade, Client client) {
        String symbol = trade.instrument().symbol();
        Tape tape = reel(symbol).tape();
        long minute = Micros.floor(trade.timeMicros(), Micros.MINUTE);
        if (trade.id() > tape.firstId() && tape.trade(trade.id() - 1).timeMicros() < minute) {
            kline(client, tape, trade.id() - 1, /* closed= */ true);
        }
        ContractState state = new ContractState(trade);
        ObjectNode row = Json.object().put("T", state.millis()).put("s", symbol);
        row.put("v", trade.quantity().toPlainString()).put("p", trade.price().toPlainString());
        if (state.isLiquidation() && client.options().contains("allLiquidation." + symbol)) {
            // A long position, which Bybit calls Buy, is closed by selling.
            client.send(frame(
                    "allLiquidation." + symbol,
                    state.millis(),
                    list(row.deepCopy().put("S", trade.side() == Side.SELL ? "Buy" : "Sell"))));
        }
        row.put("S", trade.side() == Side.BUY ? "Buy" : "Sell");
        row.put(
                "i",
                spot
                        ? "" + trade.id() * SPOT_ID_STEP
                        : UUID.nameUUIDFromBytes((symbol + trade.id()).getBytes(UTF_8))
                                .toString());
        return frame("publicTrade." + symbol, state.millis(), list(row));
    }

    @Override
    void answer(HttpServerRequest request) {
        ObjectNode reply = Json.object().put("retCode", 0).put("retMsg", "OK");
        ArrayNode list = reply.putObject("result")
                .put("category", spot ? "spot" : "linear")
                .putArray("list");
        String symbol = request.getParam("symbol", "");
        if (request.path().equals("/v5/market/instruments-info")) {
            symbols()
                    .forEach(each -> list.addObject()
                            .put("symbol", each)
                            .put("baseCoin", SymbolName.of(each).base())
                            .put("quoteCoin", SymbolName.of(each).quote())
                            .put("contractType", spot ? null : "LinearPerpetual"));
        } else if (request.path().equals("/v5/market/funding/history") && lists(symbol)) {
            reel(symbol).latest().stream()
                    .flatMapToLong(trade -> ContractState.settlementsBefore(trade.timeMicros()))
                    .forEach(time -> list.addObject()
                            .put("symbol", symbol)
                            .put("fundingRate", ContractState.rateAt(time))
                            .put("fundingRateTimestamp", "" + time / Micros.MILLI));
        } else {
            reply.put("retCode", 10_001).put("retMsg", "params error");
        }
        reply(request.response(), 200, reply);
    }

    private void describe(Client client) {
        for (String symbol : client.symbols()) {
            reel(symbol).latest().map(ContractState::new).ifPresent(state -> {
                kline(client, reel(symbol).tape(), state.trade().id(), /* closed= */ false);
                if (client.options().contains("tickers." + symbol)) {
                    client.send(frame(
                            "tickers." + symbol,
                            state.millis(),
                            Json.object()
                                    .put("symbol", symbol)
                                    .put("markPrice", state.markPrice())
                                    .put("indexPrice", state.indexPrice())
                                    .put("fundingRate", state.fundingRate())
                                    .put("nextFundingTime", "" + state.nextFundingMicros() / Micros.MILLI)
                                    .put(
                                            "openInterest",
                                            state.openInterest()
                                                    .add(state.openInterest())
                                                    .toPlainString())));
                }
            });
        }
    }

    /** The minute of this trade, up to and including it. */
    private static void kline(Client client, Tape tape, long lastId, boolean closed) {
        Trade last = tape.trade(lastId);
        String topic = "kline.1." + last.instrument().symbol();
        if (!client.options().contains(topic)) {
            return;
        }
        long start = Micros.floor(last.timeMicros(), Micros.MINUTE);
        List<Trade> trades = LongStream.rangeClosed(tape.lastIdAt(start - 1) + 1, lastId)
                .mapToObj(tape::trade)
                .toList();
        List<BigDecimal> prices = trades.stream().map(Trade::price).toList();
        client.send(frame(
                topic,
                last.timeMicros() / Micros.MILLI,
                list(Json.object()
                        .put("start", start / Micros.MILLI)
                        .put("interval", "1")
                        .put("open", prices.get(0).toPlainString())
                        .put("high", Collections.max(prices).toPlainString())
                        .put("low", Collections.min(prices).toPlainString())
                        .put("close", last.price().toPlainString())
                        .put("volume", sum(trades.stream().map(Trade::quantity)))
                        .put(
                                "turnover",
                                sum(trades.stream().map(trade -> trade.price().multiply(trade.quantity()))))
                        .put("confirm", closed))));
    }

    private static String sum(Stream<BigDecimal> amounts) {
        return amounts.reduce(BigDecimal.ZERO, BigDecimal::add).toPlainString();
    }

    private static ArrayNode list(ObjectNode only) {
        return Json.MAPPER.createArrayNode().add(only);
    }

    private static String frame(String topic, long millis, JsonNode data) {
        return Json.toText(Json.object()
                .put("topic", topic)
                .put("type", "snapshot")
                .put("ts", millis)
                .set("data", data));
    }

    private static String symbolOf(String topic) {
        return topic.substring(topic.lastIndexOf('.') + 1);
    }
}
