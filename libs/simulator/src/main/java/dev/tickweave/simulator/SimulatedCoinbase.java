package dev.tickweave.simulator;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.time.Micros;
import io.vertx.core.http.HttpServerRequest;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Coinbase Exchange: the {@code matches} and {@code heartbeat} channels, and a product's trades over REST. */
public final class SimulatedCoinbase extends SimulatedVenue {
    private static final Duration SUBSCRIBE_WITHIN = Duration.ofSeconds(5);
    private static final Pattern TRADES = Pattern.compile("/products/([^/]+)/trades");
    private static final int LARGEST_PAGE = 1_000;

    /** The real sequence counts order-book events too, so it jumps between matches. */
    private static final int EVENTS_PER_TRADE = 37;

    private volatile long playedUntilMicros;

    public SimulatedCoinbase(List<Tape> tapes) {
        super(tapes);
        server.every(Duration.ofSeconds(1), () -> forEachClient(this::beat));
    }

    @Override
    public void playUntil(long timeMicros) {
        super.playUntil(timeMicros);
        playedUntilMicros = timeMicros;
    }

    @Override
    String name() {
        return "coinbase";
    }

    @Override
    void opened(Client client, HttpServerRequest request) {
        server.after(SUBSCRIBE_WITHIN, () -> {
            if (client.options().isEmpty()) {
                client.cut();
            }
        });
    }

    @Override
    void received(Client client, JsonNode message) {
        List<String> products = texts(message.path("product_ids"));
        Optional<String> unknown =
                products.stream().filter(product -> !lists(product)).findFirst();
        if (!message.path("type").asText().equals("subscribe")) {
            refuse(client, "Type has to be either subscribe or unsubscribe");
        } else if (unknown.isPresent()) {
            refuse(client, unknown.get() + " is not a valid product");
        } else {
            client.options().addAll(texts(message.path("channels")));
            client.symbols().addAll(products);
            confirm(client);
            products.stream()
                    .map(this::reel)
                    .filter(Reel::hasTraded)
                    .forEach(reel -> client.send(match("last_match", reel.tape().trade(reel.position()))));
        }
    }

    @Override
    String frame(Trade trade, Client client) {
        return match("match", trade);
    }

    @Override
    void answer(HttpServerRequest request) {
        Matcher path = TRADES.matcher(request.path());
        if (request.getHeader("User-Agent") == null) {
            reply(request.response(), 400, Json.object().put("message", "User-Agent header is required."));
            return;
        }
        if (!path.matches() || !lists(path.group(1))) {
            reply(request.response(), 404, Json.object().put("message", "NotFound"));
            return;
        }
        List<Trade> page = reel(path.group(1))
                .newestFirst(Long.parseLong(request.getParam("after", "" + Long.MAX_VALUE)) - 1)
                .limit(Math.min(LARGEST_PAGE, Integer.parseInt(request.getParam("limit", "" + LARGEST_PAGE))))
                .toList();
        if (!page.isEmpty()) {
            request.response()
                    .putHeader("CB-BEFORE", Long.toString(page.get(0).id()))
                    .putHeader(
                            "CB-AFTER", Long.toString(page.get(page.size() - 1).id()));
        }
        ArrayNode rows = Json.MAPPER.createArrayNode();
        page.forEach(trade -> rows.add(row(trade)));
        reply(request.response(), 200, rows);
    }

    private void beat(Client client) {
        if (!client.options().contains("heartbeat")) {
            return;
        }
        for (String product : client.symbols()) {
            Reel reel = reel(product);
            long lastId = reel.hasTraded() ? reel.position() : 0;
            // The venue's clock is the tape's, which may be years old.
            long time =
                    reel.tape().trade(Math.max(lastId, reel.tape().firstId())).timeMicros();
            client.send(Json.toText(Json.object()
                    .put("type", "heartbeat")
                    .put("last_trade_id", lastId)
                    .put("product_id", product)
                    .put("sequence", lastId * EVENTS_PER_TRADE + 1)
                    .put("time", Micros.toIso(Math.max(time, playedUntilMicros)))));
        }
    }

    private static void refuse(Client client, String reason) {
        client.send(Json.toText(Json.object()
                .put("type", "error")
                .put("message", "Failed to subscribe")
                .put("reason", reason)));
        confirm(client);
    }

    private static void confirm(Client client) {
        ObjectNode reply = Json.object().put("type", "subscriptions");
        ArrayNode channels = reply.putArray("channels");
        for (String channel : client.options()) {
            client.symbols().forEach(channels.addObject().put("name", channel).putArray("product_ids")::add);
        }
        client.send(Json.toText(reply));
    }

    private static String match(String type, Trade trade) {
        return Json.toText(Json.object()
                .put("type", type)
                .put("product_id", trade.instrument().symbol())
                .put("sequence", trade.id() * EVENTS_PER_TRADE)
                .put("maker_order_id", new UUID(trade.id(), 1).toString())
                .put("taker_order_id", new UUID(trade.id(), 2).toString())
                .setAll(row(trade)));
    }

    private static ObjectNode row(Trade trade) {
        return Json.object()
                .put("trade_id", trade.id())
                .put("side", requireNonNull(trade.side()).opposite().label())
                .put("size", trade.quantity().toPlainString())
                .put("price", trade.price().toPlainString())
                .put("time", Micros.toIso(trade.timeMicros()));
    }

    private static List<String> texts(JsonNode array) {
        return array.valueStream().map(JsonNode::asText).toList();
    }
}
