package dev.tickweave.venues.kraken;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.venues.protocol.Conversation;
import dev.tickweave.venues.protocol.FeedListener;
import dev.tickweave.venues.protocol.Hosts;
import dev.tickweave.venues.protocol.PingTimer;
import dev.tickweave.venues.protocol.RestApi;
import dev.tickweave.venues.protocol.Subscriptions;
import dev.tickweave.venues.protocol.Symbols;
import dev.tickweave.venues.protocol.TradeFeed;
import dev.tickweave.venues.protocol.TradeHistory;
import dev.tickweave.venues.protocol.Venue;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Kraken's v2 {@code trade} channel. Its snapshot repeats the last 50 trades, which heals a short hole. */
record KrakenFeed(List<Instrument> instruments, Hosts hosts) implements TradeFeed {
    private static final Hosts.Addresses PUBLIC = Hosts.Addresses.of("wss://ws.kraken.com", "https://api.kraken.com");

    /** Kraken closes a socket that is idle for a minute. */
    private static final Duration PING_EVERY = Duration.ofSeconds(20);

    static KrakenFeed from(Settings settings) {
        return new KrakenFeed(
                Symbols.from(settings, Kraken.VENUE, "BTC/USD,ETH/USD", Symbols.MOST),
                Hosts.from(settings, Kraken.VENUE.name(), PUBLIC));
    }

    @Override
    public Venue venue() {
        return Kraken.VENUE;
    }

    @Override
    public URI socketUrl() {
        return Hosts.withPath(hosts.socket(), "/v2");
    }

    @Override
    public Conversation open(FeedListener listener, long openedMicros) {
        ObjectNode request = Json.object().put("method", "subscribe");
        ObjectNode params = request.putObject("params").put("channel", "trade").put("snapshot", true);
        instruments.stream().map(Instrument::symbol).forEach(params.putArray("symbol")::add);
        listener.send(Json.toText(request));
        Subscriptions subscriptions = new Subscriptions(instruments, listener);
        PingTimer pings = new PingTimer(listener, "{\"method\":\"ping\"}", PING_EVERY, openedMicros);
        return new Conversation() {
            @Override
            public void receive(String frame, long receivedMicros) {
                JsonNode json = Json.readObject(frame.getBytes(UTF_8));
                if (KrakenFrames.readTrades(json, listener)
                        || json.path("success").asBoolean()) {
                    listener.subscribed();
                } else if (json.has("error")) {
                    String error = json.path("error").asText();
                    subscriptions.refuse(String.join(" ", json.findValuesAsText("symbol")) + ' ' + error, error);
                }
            }

            @Override
            public void timePassed(long nowMicros) {
                pings.timePassed(nowMicros);
            }
        };
    }

    @Override
    public Optional<TradeHistory> history(RestApi rest) {
        return Optional.of(new KrakenApi(rest));
    }
}
