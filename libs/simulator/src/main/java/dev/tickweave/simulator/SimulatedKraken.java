package dev.tickweave.simulator;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.time.Micros;
import io.vertx.core.http.HttpServerRequest;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** Kraken spot: the v2 {@code trade} channel, and {@code Trades} over REST, which pages by time and errs with HTTP 200. */
public final class SimulatedKraken extends SimulatedVenue {
    private static final int SNAPSHOT = 50;
    private static final int LARGEST_PAGE = 1_000;
    private static final long NANOS_PER_MICRO = 1_000;

    private final AtomicInteger busyAnswers = new AtomicInteger();

    public SimulatedKraken(List<Tape> tapes) {
        super(tapes);
        server.every(Duration.ofSeconds(1), () -> forEachClient(client -> client.send("{\"channel\":\"heartbeat\"}")));
    }

    /** Answers the next REST requests with Kraken's rate-limit error. */
    public void beBusy(int count) {
        busyAnswers.set(count);
    }

    @Override
    String name() {
        return "kraken";
    }

    @Override
    void opened(Client client, HttpServerRequest request) {
        if (!request.path().equals("/v2")) {
            client.cut();
        }
        client.send(
                "{\"channel\":\"status\",\"type\":\"update\",\"data\":[{\"system\":\"online\",\"connection_id\":16763580994566763544}]}");
    }

    @Override
    void received(Client client, JsonNode message) {
        if (message.path("method").asText().equals("ping")) {
            client.send("{\"method\":\"pong\"}");
            return;
        }
        for (JsonNode each : message.path("params").path("symbol")) {
            String symbol = each.asText();
            ObjectNode reply = Json.object().put("method", "subscribe").put("success", lists(symbol));
            if (!lists(symbol)) {
                client.send(Json.toText(reply.put("error", "Currency pair not supported " + symbol)
                        .put("symbol", symbol)));
                continue;
            }
            client.symbols().add(symbol);
            reply.putObject("result").put("channel", "trade").put("symbol", symbol);
            client.send(Json.toText(reply));
            client.send(trades("snapshot", reel(symbol).oldestFirst(reel(symbol).position() - SNAPSHOT + 1)));
        }
    }

    @Override
    String frame(Trade trade, Client client) {
        return trades("update", Stream.of(trade));
    }

    @Override
    void answer(HttpServerRequest request) {
        String pair = request.getParam("pair", "");
        Optional<String> symbol = symbols().stream()
                .filter(each -> each.replace("BTC", "XBT").replace("/", "").equals(pair))
                .findFirst();
        ObjectNode reply = Json.object();
        ArrayNode errors = reply.putArray("error");
        if (busyAnswers.getAndUpdate(left -> Math.max(0, left - 1)) > 0) {
            errors.add("EGeneral:Too many requests");
        } else if (symbol.isEmpty() || !request.path().equals("/0/public/Trades")) {
            errors.add("EQuery:Unknown asset pair");
        } else {
            Reel reel = reel(symbol.get());
            int count = Math.min(LARGEST_PAGE, Integer.parseInt(request.getParam("count", "" + LARGEST_PAGE)));
            String since = request.getParam("since");
            long from = since == null
                    ? reel.position() - count + 1
                    : reel.tape().lastIdAt(Long.parseLong(since) / NANOS_PER_MICRO) + 1;
            ObjectNode result = reply.putObject("result");
            ArrayNode rows = result.putArray("X" + pair);
            reel.oldestFirst(from).limit(count).forEach(trade -> {
                rows.addArray()
                        .add(trade.price().toPlainString())
                        .add(trade.quantity().toPlainString())
                        .add(BigDecimal.valueOf(trade.timeMicros(), 6))
                        .add(trade.side() == Side.BUY ? "b" : "s")
                        .add("l")
                        .add("")
                        .add(trade.id());
                result.put("last", Long.toString(trade.timeMicros() * NANOS_PER_MICRO));
            });
        }
        reply(request.response(), 200, reply);
    }

    private static String trades(String type, Stream<Trade> trades) {
        ObjectNode frame = Json.object().put("channel", "trade").put("type", type);
        ArrayNode data = frame.putArray("data");
        trades.forEach(trade -> data.addObject()
                .put("symbol", trade.instrument().symbol())
                .put("side", requireNonNull(trade.side()).label())
                .put("price", trade.price())
                .put("qty", trade.quantity())
                .put("ord_type", "limit")
                .put("trade_id", trade.id())
                .put("timestamp", Micros.toIso(trade.timeMicros())));
        return Json.toText(frame);
    }
}
