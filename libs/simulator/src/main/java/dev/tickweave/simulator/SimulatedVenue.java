package dev.tickweave.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.refusal.RefusedException;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.ServerWebSocket;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * A venue's socket and REST API on one loopback port. No trade happens until it is played or skipped, and REST knows
 * only the trades that have happened. Any thread may call the public methods, which return once they have taken effect.
 */
public abstract class SimulatedVenue implements AutoCloseable {
    private static final int REMEMBERED_REQUESTS = 1_000;

    private final Map<String, Reel> reels = new LinkedHashMap<>();
    private final Set<Client> clients = new LinkedHashSet<>();
    private final Deque<String> requests = new ArrayDeque<>();
    private final Set<String> pongs = new HashSet<>();
    final LoopbackServer server;

    private int refusal;
    private int connections;
    private int throttledRequests;
    private Duration retryAfter = Duration.ZERO;
    private long throttledUntilNanos = System.nanoTime();
    private int earlyRequests;

    SimulatedVenue(List<Tape> tapes) {
        tapes.forEach(tape -> reels.put(tape.instrument().symbol(), new Reel(tape)));
        server = new LoopbackServer(this::receive);
    }

    /** The variables that point trades-ingest at this server, for every symbol it has. */
    public Map<String, String> environment() {
        String prefix = "TICKWEAVE_" + name().toUpperCase(Locale.ROOT).replace('-', '_');
        return Map.of(
                prefix + "_SYMBOLS", String.join(",", reels.keySet()),
                prefix + "_WS_URL", socketUrl(),
                prefix + "_REST_URL", restUrl());
    }

    public String socketUrl() {
        return server.url("ws");
    }

    public String restUrl() {
        return server.url("http");
    }

    /** Makes the trades up to this id happen, and sends them to the subscribers. */
    public void play(String symbol, long throughId) {
        server.run(() -> {
            Reel reel = reel(symbol);
            long first = reel.position() + 1;
            reel.advanceTo(throughId);
            resend(symbol, first, reel.position());
        });
    }

    /** Plays every symbol up to this time. */
    public void playUntil(long timeMicros) {
        server.run(
                () -> reels.forEach((symbol, reel) -> play(symbol, reel.tape().lastIdAt(timeMicros))));
    }

    /** Makes the trades up to this id happen without a word on any socket. */
    public void skip(String symbol, long throughId) {
        server.run(() -> reel(symbol).advanceTo(throughId));
    }

    public void resend(String symbol, long firstId, long lastId) {
        server.run(() -> {
            Tape tape = reel(symbol).tape();
            for (Client client : List.copyOf(clients)) {
                for (long id = firstId; id <= lastId && client.wantsTradesOf(symbol); id++) {
                    client.send(frame(tape.trade(id), client));
                }
            }
        });
    }

    /** Sends any text to every open socket. */
    public void broadcast(String frame) {
        forEachClient(client -> client.send(frame));
    }

    /** Sends a ping, which {@link #hasPong} shows answered. */
    public void ping(String payload) {
        server.run(() -> {
            pongs.remove(payload);
            forEachClient(client -> client.ping(payload));
        });
    }

    /** Cuts every socket, with no closing handshake. */
    public void dropSockets() {
        forEachClient(Client::cut);
    }

    /** The sockets now open stay open, but never send or answer again. */
    public void goSilent() {
        forEachClient(Client::goSilent);
    }

    /** The sockets now open carry no more trades, though pings and heartbeats go on. */
    public void stall() {
        forEachClient(Client::stall);
    }

    /** Cuts every socket, then answers upgrades and REST with this status: 503 is an outage, 451 a barred region. */
    public void refuseWith(int status) {
        server.run(() -> {
            refusal = status;
            dropSockets();
        });
    }

    public void recover() {
        server.run(() -> refusal = 0);
    }

    /** Answers the next REST requests with 429. */
    public void throttle(int count, Duration wait) {
        server.run(() -> {
            throttledRequests = count;
            retryAfter = wait;
        });
    }

    /** REST no longer has these trades. */
    public void forget(String symbol, long firstId, long lastId) {
        server.run(() -> reel(symbol).forget(firstId, lastId));
    }

    /** How many sockets would get the next trades. */
    public long subscribers() {
        return server.call(() -> clients.stream().filter(Client::isServed).count());
    }

    /** How many sockets have ever been opened. */
    public int connections() {
        return server.call(() -> connections);
    }

    /** The paths and queries of the latest REST requests. */
    public List<String> requests() {
        return server.call(() -> List.copyOf(requests));
    }

    /** How many REST requests came sooner than a {@code Retry-After} allowed. */
    public int earlyRequests() {
        return server.call(() -> earlyRequests);
    }

    public boolean hasPong(String payload) {
        return server.call(() -> pongs.contains(payload));
    }

    @Override
    public void close() {
        server.close();
    }

    abstract String name();

    abstract void opened(Client client, HttpServerRequest request);

    abstract void received(Client client, JsonNode message);

    abstract String frame(Trade trade, Client client);

    abstract void answer(HttpServerRequest request);

    /** Text that is not JSON ends the socket, unless the venue knows it. */
    void heard(Client client, String text) {
        try {
            received(client, Json.readObject(text.getBytes(UTF_8)));
        } catch (RefusedException e) {
            client.cut();
        }
    }

    final Set<String> symbols() {
        return reels.keySet();
    }

    final boolean lists(String symbol) {
        return reels.containsKey(symbol);
    }

    final Reel reel(String symbol) {
        return requireNonNull(reels.get(symbol), symbol);
    }

    final void forEachClient(Consumer<Client> action) {
        server.run(() -> List.copyOf(clients).forEach(action));
    }

    static void reply(HttpServerResponse response, int status, JsonNode body) {
        response.setStatusCode(status)
                .putHeader("Content-Type", "application/json")
                .end(Json.toText(body));
    }

    private void receive(HttpServerRequest request) {
        if (refusal != 0) {
            request.response()
                    .setStatusCode(refusal)
                    .putHeader("Connection", "close")
                    .end();
        } else if ("websocket".equalsIgnoreCase(request.getHeader("Upgrade"))) {
            request.toWebSocket().onSuccess(socket -> accept(socket, request));
        } else {
            serve(request);
        }
    }

    private void accept(ServerWebSocket socket, HttpServerRequest request) {
        Client client = new Client(socket);
        connections++;
        clients.add(client);
        socket.closeHandler(closed -> clients.remove(client));
        socket.exceptionHandler(failure -> client.cut());
        socket.pongHandler(payload -> pongs.add(payload.toString()));
        socket.textMessageHandler(text -> heard(client, text));
        opened(client, request);
    }

    private void serve(HttpServerRequest request) {
        if (requests.size() == REMEMBERED_REQUESTS) {
            requests.removeFirst();
        }
        requests.addLast(request.uri());
        long now = System.nanoTime();
        if (now - throttledUntilNanos < 0) {
            earlyRequests++;
        }
        if (throttledRequests > 0) {
            throttledRequests--;
            throttledUntilNanos = now + retryAfter.toNanos();
            request.response().putHeader("Retry-After", Long.toString(retryAfter.toSeconds()));
            reply(request.response(), 429, Json.object().put("msg", "Too many requests"));
            return;
        }
        try {
            answer(request);
        } catch (NumberFormatException e) {
            reply(request.response(), 400, Json.object().put("msg", "A parameter is not a number"));
        }
    }
}
