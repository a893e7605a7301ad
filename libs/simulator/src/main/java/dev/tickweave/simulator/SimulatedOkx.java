package dev.tickweave.simulator;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.time.Micros;
import io.vertx.core.http.HttpServerRequest;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;

/** OKX: the public socket, {@code history-trades}, and the list of swaps. A swap's sizes go out as contracts. */
public final class SimulatedOkx extends SimulatedVenue {
    /** What one contract of any swap here stands for, in the base asset. */
    public static final BigDecimal CONTRACT = new BigDecimal("0.01");

    private static final int LARGEST_PAGE = 100;

    public SimulatedOkx(List<Tape> tapes) {
        super(tapes);
        server.every(Duration.ofSeconds(1), () -> forEachClient(this::describeSwaps));
    }

    /** Says that the server is about to restart. The sockets stay open. */
    public void announceShutdown() {
        broadcast(
                "{\"event\":\"notice\",\"code\":\"64008\",\"msg\":\"The connection will soon be closed\",\"connId\":\"1\"}");
    }

    @Override
    String name() {
        return "okx";
    }

    @Override
    void opened(Client client, HttpServerRequest request) {
        if (!request.path().equals("/ws/v5/public")) {
            client.cut();
        }
    }

    @Override
    void heard(Client client, String text) {
        if (text.equals("ping")) {
            client.send("pong");
        } else {
            super.heard(client, text);
        }
    }

    @Override
    void received(Client client, JsonNode message) {
        for (JsonNode channel : message.path("args")) {
            String name = channel.path("channel").asText();
            String symbol = channel.path("instId").asText();
            if (channel.has("instId") && !lists(symbol) && !lists(symbol + "-SWAP")) {
                String reason = "Wrong URL or channel:" + name + ",instId:" + symbol + " doesn't exist. Please check.";
                client.send(Json.toText(
                        Json.object().put("event", "error").put("code", "60018").put("msg", reason)));
                return;
            }
            client.options().add(name);
            if (name.equals("trades")) {
                client.symbols().add(symbol);
            }
            client.send(Json.toText(Json.object().put("event", "subscribe").set("arg", channel)));
        }
    }

    @Override
    String frame(Trade trade, Client client) {
        String symbol = trade.instrument().symbol();
        if (isSwap(symbol) && new ContractState(trade).isLiquidation()) {
            ObjectNode swap = Json.object().put("instId", symbol);
            swap.putArray("details").add(row(trade).put("bkPx", trade.price().toPlainString()));
            push(client, "liquidation-orders", swap);
        }
        return frame("trades", row(trade).put("count", "1"));
    }

    @Override
    void answer(HttpServerRequest request) {
        ObjectNode reply = Json.object().put("code", "0").put("msg", "");
        ArrayNode data = reply.putArray("data");
        String symbol = request.getParam("instId", "");
        if (request.path().equals("/api/v5/public/instruments")) {
            symbols().stream()
                    .filter(SimulatedOkx::isSwap)
                    .forEach(swap -> data.addObject()
                            .put("instId", swap)
                            .put("instType", "SWAP")
                            .put("ctType", "linear")
                            .put("ctVal", CONTRACT.toPlainString())
                            .put("ctMult", "1"));
        } else if (!lists(symbol)) {
            reply.put("code", "51001").put("msg", "Instrument ID does not exist");
        } else if (request.path().equals("/api/v5/market/history-trades")) {
            reel(symbol)
                    .newestFirst(Long.parseLong(request.getParam("after", "" + Long.MAX_VALUE)) - 1)
                    .limit(Math.min(LARGEST_PAGE, Integer.parseInt(request.getParam("limit", "" + LARGEST_PAGE))))
                    .forEach(trade -> data.add(row(trade)));
        } else if (request.path().equals("/api/v5/public/funding-rate-history")) {
            reel(symbol).latest().stream()
                    .flatMapToLong(trade -> ContractState.settlementsBefore(trade.timeMicros()))
                    .forEach(time -> data.addObject()
                            .put("instId", symbol)
                            .put("fundingTime", "" + time / Micros.MILLI)
                            .put("realizedRate", ContractState.rateAt(time)));
        } else {
            reply.put("code", "50014").put("msg", "Unknown path");
        }
        reply(request.response(), 200, reply);
    }

    private void describeSwaps(Client client) {
        for (String symbol : client.symbols()) {
            reel(symbol)
                    .latest()
                    .filter(any -> isSwap(symbol))
                    .map(ContractState::new)
                    .ifPresent(state -> {
                        ObjectNode row = Json.object().put("instId", symbol).put("ts", "" + state.millis());
                        push(client, "mark-price", row.deepCopy().put("markPx", state.markPrice()));
                        push(
                                client,
                                "open-interest",
                                row.deepCopy().put("oiCcy", state.openInterest().toPlainString()));
                        push(
                                client,
                                "funding-rate",
                                row.deepCopy()
                                        .put("fundingRate", state.fundingRate())
                                        .put("fundingTime", "" + state.nextFundingMicros() / Micros.MILLI));
                        push(
                                client,
                                "index-tickers",
                                row.put("instId", symbol.replace("-SWAP", "")).put("idxPx", state.indexPrice()));
                    });
        }
    }

    private static void push(Client client, String channel, ObjectNode row) {
        if (client.options().contains(channel)) {
            client.send(frame(channel, row));
        }
    }

    private static String frame(String channel, ObjectNode row) {
        ObjectNode frame = Json.object();
        frame.putObject("arg").put("channel", channel).set("instId", row.get("instId"));
        frame.putArray("data").add(row);
        return Json.toText(frame);
    }

    private static ObjectNode row(Trade trade) {
        String symbol = trade.instrument().symbol();
        return Json.object()
                .put("instId", symbol)
                .put("tradeId", "" + trade.id())
                .put("px", trade.price().toPlainString())
                .put("sz", (isSwap(symbol) ? trade.quantity().divide(CONTRACT) : trade.quantity()).toPlainString())
                .put("side", requireNonNull(trade.side()).label())
                .put("ts", "" + trade.timeMicros() / Micros.MILLI);
    }

    private static boolean isSwap(String symbol) {
        return symbol.endsWith("-SWAP");
    }
}
