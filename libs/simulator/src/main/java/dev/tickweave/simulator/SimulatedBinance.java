package dev.tickweave.simulator;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.time.Micros;
import dev.tickweave.core.time.Times;
import io.vertx.core.http.HttpServerRequest;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Binance spot: raw and combined trade streams, {@code historicalTrades} and {@code aggTrades}. */
public final class SimulatedBinance extends SimulatedVenue {
    private static final Duration PING_INTERVAL = Duration.ofSeconds(20);
    private static final String COMBINED = "combined";
    private static final String MICROSECOND = "MICROSECOND";
    private static final String STREAM = "@trade";
    private static final int DEFAULT_PAGE = 500;
    private static final int LARGEST_PAGE = 1_000;

    /** Keeps aggregate ids far from trade ids, so that a client which confuses them gets nothing useful. */
    private static final long AGGREGATE_OFFSET = 1_000_000_000_000L;

    private volatile boolean aggregatesOnly;

    public SimulatedBinance(List<Tape> tapes) {
        super(tapes);
        server.every(PING_INTERVAL, () -> ping("keep-alive"));
    }

    /** Like the market-data host, has no {@code historicalTrades}. */
    public void serveAggregatesOnly() {
        aggregatesOnly = true;
    }

    /** Says that the server is about to restart. The sockets stay open. */
    public void announceShutdown() {
        String event = "{\"e\":\"serverShutdown\",\"E\":" + System.currentTimeMillis() + "}";
        forEachClient(client -> client.send(wrapped("!serverShutdown", event, client)));
    }

    @Override
    String name() {
        return "binance";
    }

    @Override
    void opened(Client client, HttpServerRequest request) {
        boolean combined = request.path().equals("/stream");
        if (combined) {
            client.options().add(COMBINED);
        }
        if (MICROSECOND.equalsIgnoreCase(request.getParam("timeUnit"))) {
            client.options().add(MICROSECOND);
        }
        String streams = combined ? request.getParam("streams", "") : request.path();
        Arrays.stream(streams.split("/")).forEach(stream -> subscribe(client, stream));
    }

    @Override
    void received(Client client, JsonNode message) {
        ObjectNode reply = Json.object();
        if (message.path("method").asText().equals("SUBSCRIBE")) {
            message.path("params").forEach(stream -> subscribe(client, stream.asText()));
            reply.putNull("result");
        } else {
            reply.put("code", 2).put("msg", "Invalid request: unknown method");
        }
        client.send(Json.toText(reply.set("id", message.get("id"))));
    }

    /** Built by hand, as a burst needs tens of thousands a second. */
    @Override
    String frame(Trade trade, Client client) {
        String symbol = trade.instrument().symbol();
        long time = trade.timeMicros() / (client.options().contains(MICROSECOND) ? 1 : Micros.MILLI);
        String event = "{\"e\":\"trade\",\"E\":" + (time + 1) + ",\"s\":\"" + symbol + "\",\"t\":" + trade.id()
                + ",\"p\":\"" + amount(trade.price()) + "\",\"q\":\"" + amount(trade.quantity()) + "\",\"T\":" + time
                + ",\"m\":" + (trade.side() == Side.SELL) + ",\"M\":true}";
        return wrapped(symbol.toLowerCase(Locale.ROOT) + STREAM, event, client);
    }

    @Override
    void answer(HttpServerRequest request) {
        boolean singles = request.path().equals("/api/v3/historicalTrades") && !aggregatesOnly;
        if (!singles && !request.path().equals("/api/v3/aggTrades")) {
            request.response().setStatusCode(404).end();
            return;
        }
        String symbol = request.getParam("symbol", "");
        if (!lists(symbol)) {
            reply(request.response(), 400, Json.object().put("code", -1121).put("msg", "Invalid symbol."));
            return;
        }
        int limit = Math.min(LARGEST_PAGE, Integer.parseInt(request.getParam("limit", "" + DEFAULT_PAGE)));
        long unit = MICROSECOND.equalsIgnoreCase(request.getHeader("X-MBX-TIME-UNIT")) ? 1 : Micros.MILLI;
        ArrayNode rows = Json.MAPPER.createArrayNode();
        if (singles) {
            singles(reel(symbol), request, limit).forEach(trade -> rows.add(tradeRow(trade, unit)));
        } else {
            aggregates(reel(symbol), request, limit).forEach(trade -> rows.add(aggregateRow(trade, unit)));
        }
        reply(request.response(), 200, rows);
    }

    /** The real server accepts any stream's name, and stays quiet about those it does not know. */
    private static void subscribe(Client client, String stream) {
        if (stream.endsWith(STREAM) && stream.equals(stream.toLowerCase(Locale.ROOT))) {
            client.symbols().add(stream.replace(STREAM, "").toUpperCase(Locale.ROOT));
        }
    }

    private static String wrapped(String stream, String event, Client client) {
        return client.options().contains(COMBINED) ? "{\"stream\":\"" + stream + "\",\"data\":" + event + "}" : event;
    }

    private static Stream<Trade> singles(Reel reel, HttpServerRequest request, int limit) {
        String fromId = request.getParam("fromId");
        return reel.oldestFirst(fromId == null ? reel.position() - limit + 1 : Long.parseLong(fromId))
                .limit(limit);
    }

    private static List<Trade> aggregates(Reel reel, HttpServerRequest request, int limit) {
        String fromId = request.getParam("fromId");
        String startTime = request.getParam("startTime");
        if (fromId == null && startTime == null) {
            List<Trade> recent = aggregatesFrom(reel, reel.position() - LARGEST_PAGE, Integer.MAX_VALUE);
            return recent.subList(Math.max(0, recent.size() - limit), recent.size());
        }
        long first = fromId != null
                ? Long.parseLong(fromId) - AGGREGATE_OFFSET
                : reel.tape().lastIdAt(Times.parse("startTime", requireNonNull(startTime)) - 1) + 1;
        return aggregatesFrom(reel, first, limit);
    }

    /** The aggregates that begin at or after this trade. */
    private static List<Trade> aggregatesFrom(Reel reel, long firstId, int limit) {
        List<Trade> merged = new ArrayList<>();
        Iterator<Trade> trades = reel.oldestFirst(firstId - 1).iterator();
        // One too many at either end, so that those in between are whole.
        while (trades.hasNext() && merged.size() - 2 < limit) {
            Trade trade = trades.next();
            int last = merged.size() - 1;
            if (last >= 0 && sameOrder(merged.get(last), trade)) {
                merged.set(last, merge(merged.get(last), trade));
            } else {
                merged.add(trade);
            }
        }
        return merged.stream()
                .filter(trade -> trade.id() >= firstId)
                .limit(limit)
                .toList();
    }

    private static boolean sameOrder(Trade aggregate, Trade next) {
        return next.id() == aggregate.lastId() + 1
                && next.timeMicros() == aggregate.timeMicros()
                && next.side() == aggregate.side()
                && next.price().compareTo(aggregate.price()) == 0;
    }

    private static Trade merge(Trade aggregate, Trade next) {
        BigDecimal quantity = aggregate.quantity().add(next.quantity());
        return new Trade(
                next.instrument(),
                aggregate.id(),
                next.id(),
                next.price(),
                quantity,
                next.side(),
                next.timeMicros(),
                next.origin());
    }

    private static ObjectNode tradeRow(Trade trade, long unit) {
        return Json.object()
                .put("id", trade.id())
                .put("price", amount(trade.price()))
                .put("qty", amount(trade.quantity()))
                .put("quoteQty", amount(trade.price().multiply(trade.quantity())))
                .put("time", trade.timeMicros() / unit)
                .put("isBuyerMaker", trade.side() == Side.SELL)
                .put("isBestMatch", true);
    }

    private static ObjectNode aggregateRow(Trade trade, long unit) {
        return Json.object()
                .put("a", trade.id() + AGGREGATE_OFFSET)
                .put("p", amount(trade.price()))
                .put("q", amount(trade.quantity()))
                .put("f", trade.id())
                .put("l", trade.lastId())
                .put("T", trade.timeMicros() / unit)
                .put("m", trade.side() == Side.SELL)
                .put("M", true);
    }

    private static String amount(BigDecimal value) {
        return value.setScale(8, RoundingMode.HALF_EVEN).toPlainString();
    }
}
