package dev.tickweave.simulator;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.SymbolName;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.market.TradeId;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.time.Micros;
import io.vertx.core.http.HttpServerRequest;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Binance USD-M futures. Each trade of a tape is an aggregate of one fill. */
public final class SimulatedBinanceFutures extends SimulatedVenue {
    private static final String ON_MARKET_PATH = "market";
    private static final int LARGEST_PAGE = 1_000;

    /** Fills are numbered apart from aggregates, and with gaps, so that a client which proves by them sees holes. */
    private static final int FILL_ID_STEP = 7;

    private volatile long oldestServedId;

    public SimulatedBinanceFutures(List<Tape> tapes) {
        super(tapes);
        server.every(Duration.ofSeconds(1), () -> forEachClient(this::mark));
    }

    /** Aggregates before this one are over 48 hours old, and asking for them is an error. */
    public void expireBefore(long id) {
        oldestServedId = id;
    }

    /** A tape's trade as a recording of this venue would hold it. Another venue's stays as it is. */
    public Trade asRecorded(Trade trade) {
        TradeId aggregate = new TradeId(IdKind.AGGREGATE, trade.id(), 1, null);
        return trade.instrument().venue().equals(name())
                ? Trade.of(
                        trade.instrument(),
                        aggregate,
                        trade.price(),
                        trade.quantity(),
                        trade.side(),
                        trade.timeMicros() / Micros.MILLI * Micros.MILLI,
                        trade.origin(),
                        trade.priced())
                : trade;
    }

    /** What a recording of {@code (from, to]} would hold beside the trades: each minute's values, and the liquidations. */
    public Stream<Signal.AboutContract> past(long fromMicros, long toMicros) {
        return server
                .call(() ->
                        symbols().stream().map(symbol -> reel(symbol).tape()).toList())
                .stream()
                .flatMap(tape -> LongStream.rangeClosed(tape.lastIdAt(fromMicros) + 1, tape.lastIdAt(toMicros))
                        .mapToObj(id -> new ContractState(tape.trade(id)))
                        .flatMap(state -> state.signals(tape.trade(state.trade().id() + 1))));
    }

    @Override
    String name() {
        return "binance-futures";
    }

    /** On any other path a subscription is acknowledged, and stays silent. */
    @Override
    void opened(Client client, HttpServerRequest request) {
        if (request.path().equals("/market/stream")) {
            client.options().add(ON_MARKET_PATH);
        }
        Arrays.stream(request.getParam("streams", "").split("/")).forEach(stream -> subscribe(client, stream));
    }

    @Override
    void received(Client client, JsonNode message) {
        message.path("params").forEach(stream -> subscribe(client, stream.asText()));
        client.send(Json.toText(Json.object().putNull("result").set("id", message.get("id"))));
    }

    @Override
    String frame(Trade trade, Client client) {
        String symbol = trade.instrument().symbol();
        ContractState state = new ContractState(trade);
        if (state.isLiquidation()) {
            ObjectNode event = Json.object().put("e", "forceOrder").put("E", state.millis());
            event.putObject("o")
                    .put("s", symbol)
                    .put("S", requireNonNull(trade.side()).name())
                    .put("T", state.millis())
                    .put("ap", trade.price().toPlainString())
                    .put("z", trade.quantity().toPlainString());
            push(client, symbol, "@forceOrder", event);
        }
        return wrapped(
                stream(symbol, "@aggTrade"),
                row(trade).put("e", "aggTrade").put("E", state.millis()).put("s", symbol));
    }

    @Override
    void answer(HttpServerRequest request) {
        String symbol = request.getParam("symbol", "");
        String call = request.path().replace("/fapi/v1/", "");
        if (call.equals("exchangeInfo")) {
            ObjectNode info = Json.object();
            ArrayNode entries = info.putArray("symbols");
            symbols()
                    .forEach(each -> entries.addObject()
                            .put("symbol", each)
                            .put("contractType", "PERPETUAL")
                            .put("baseAsset", SymbolName.of(each).base())
                            .put("quoteAsset", SymbolName.of(each).quote()));
            reply(request.response(), 200, info);
        } else if (!lists(symbol)) {
            refuse(request, -1121, "Invalid symbol.");
        } else if (call.equals("aggTrades")) {
            aggregates(reel(symbol), request);
        } else {
            Reel reel = reel(symbol);
            ContractState state = new ContractState(
                    reel.latest().orElseGet(() -> reel.tape().trade(reel.tape().firstId())));
            ArrayNode rates = Json.MAPPER.createArrayNode();
            // Binance dates a settlement a few milliseconds late.
            ContractState.settlementsBefore(state.trade().timeMicros())
                    .sorted()
                    .forEach(time -> rates.addObject()
                            .put("symbol", symbol)
                            .put("fundingTime", time / Micros.MILLI + 3)
                            .put("fundingRate", ContractState.rateAt(time)));
            ObjectNode interest = Json.object()
                    .put("symbol", symbol)
                    .put("openInterest", state.openInterest().toPlainString())
                    .put("time", state.millis());
            switch (call) {
                case "fundingRate" -> reply(request.response(), 200, rates);
                case "openInterest" -> reply(request.response(), 200, interest);
                default -> reply(request.response(), 404, Json.object());
            }
        }
    }

    private void aggregates(Reel reel, HttpServerRequest request) {
        int limit = Math.min(LARGEST_PAGE, Integer.parseInt(request.getParam("limit", "500")));
        long fromId =
                Long.parseLong(request.getParam("fromId", "" + Math.max(oldestServedId, reel.position() - limit + 1)));
        if (fromId < oldestServedId) {
            refuse(request, -4166, "Search window is restricted to recent 2 days only.");
            return;
        }
        ArrayNode rows = Json.MAPPER.createArrayNode();
        reel.oldestFirst(fromId).limit(limit).forEach(trade -> rows.add(row(trade)));
        reply(request.response(), 200, rows);
    }

    private void mark(Client client) {
        for (String symbol : client.symbols()) {
            reel(symbol)
                    .latest()
                    .map(ContractState::new)
                    .ifPresent(state -> push(
                            client,
                            symbol,
                            "@markPrice@1s",
                            Json.object()
                                    .put("e", "markPriceUpdate")
                                    .put("E", state.millis())
                                    .put("s", symbol)
                                    .put("p", state.markPrice())
                                    .put("i", state.indexPrice())
                                    .put("r", state.fundingRate())
                                    .put("T", state.nextFundingMicros() / Micros.MILLI)));
        }
    }

    private void subscribe(Client client, String stream) {
        String symbol = stream.split("@", 2)[0].toUpperCase(Locale.ROOT);
        if (client.options().contains(ON_MARKET_PATH) && lists(symbol)) {
            client.options().add(stream);
            if (stream.endsWith("@aggTrade")) {
                client.symbols().add(symbol);
            }
        }
    }

    private static void push(Client client, String symbol, String suffix, ObjectNode event) {
        if (client.options().contains(stream(symbol, suffix))) {
            client.send(wrapped(stream(symbol, suffix), event));
        }
    }

    private static String stream(String symbol, String suffix) {
        return symbol.toLowerCase(Locale.ROOT) + suffix;
    }

    private static String wrapped(String stream, ObjectNode event) {
        return Json.toText(Json.object().put("stream", stream).set("data", event));
    }

    private static ObjectNode row(Trade trade) {
        return Json.object()
                .put("a", trade.id())
                .put("p", trade.price().toPlainString())
                .put("q", trade.quantity().toPlainString())
                .put("f", trade.id() * FILL_ID_STEP)
                .put("l", trade.id() * FILL_ID_STEP)
                .put("T", trade.timeMicros() / Micros.MILLI)
                .put("m", trade.side() == Side.SELL);
    }

    private static void refuse(HttpServerRequest request, int code, String message) {
        reply(request.response(), 400, Json.object().put("code", code).put("msg", message));
    }
}
