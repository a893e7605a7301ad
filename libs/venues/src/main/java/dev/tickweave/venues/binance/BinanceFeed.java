package dev.tickweave.venues.binance;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.time.Micros;
import dev.tickweave.venues.protocol.Conversation;
import dev.tickweave.venues.protocol.FeedListener;
import dev.tickweave.venues.protocol.Hosts;
import dev.tickweave.venues.protocol.RestApi;
import dev.tickweave.venues.protocol.Symbols;
import dev.tickweave.venues.protocol.TradeFeed;
import dev.tickweave.venues.protocol.TradeHistory;
import dev.tickweave.venues.protocol.Venue;
import java.net.URI;
import java.net.URLEncoder;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Binance spot's combined trade stream. */
public record BinanceFeed(List<Instrument> instruments, Hosts hosts) implements TradeFeed {
    private static final Hosts.Addresses MAIN =
            Hosts.Addresses.of("wss://stream.binance.com:9443", "https://api.binance.com");
    private static final Hosts.Addresses MARKET_DATA =
            Hosts.Addresses.of("wss://data-stream.binance.vision", "https://data-api.binance.vision");

    /** Keeps the address under 4 kB. The rest are asked for in messages. */
    private static final int STREAMS_IN_URL = 150;

    /** Binance cuts a socket at 24 hours. */
    private static final long RENEW_AFTER = Micros.DAY - 10 * Micros.MINUTE;

    public static BinanceFeed from(Settings settings) {
        return new BinanceFeed(
                Symbols.from(settings, BinanceFrames.VENUE, "BTCUSDT,ETHUSDT"),
                Hosts.from(settings, BinanceFrames.VENUE, MAIN, MARKET_DATA));
    }

    @Override
    public Venue venue() {
        return Binance.SPOT;
    }

    @Override
    public URI socketUrl() {
        String streams = instruments.stream()
                .limit(STREAMS_IN_URL)
                .map(instrument -> URLEncoder.encode(lowerCase(instrument), UTF_8) + "@trade")
                .collect(Collectors.joining("/"));
        // Microseconds, as in the dump files, so that a live run and a replay give the same times.
        return Hosts.join(hosts.socket(), "/stream?streams=" + streams + "&timeUnit=MICROSECOND");
    }

    @Override
    public Conversation open(FeedListener listener, long openedMicros) {
        BinanceSubscription subscription = new BinanceSubscription(
                instruments.stream()
                        .skip(STREAMS_IN_URL)
                        .map(instrument -> lowerCase(instrument) + "@trade")
                        .toList(),
                listener,
                openedMicros);
        return new Conversation() {
            @Override
            public void receive(String frame, long receivedMicros) {
                JsonNode json = Json.readObject(frame.getBytes(UTF_8));
                BinanceFrames.parse(json, Origin.LIVE).ifPresentOrElse(listener::tick, () -> {
                    subscription.receive(json);
                    notice(json, listener);
                });
            }

            @Override
            public void timePassed(long nowMicros) {
                subscription.timePassed(nowMicros);
                if (nowMicros - openedMicros >= RENEW_AFTER) {
                    listener.renew("it is nearly 24 hours old");
                }
            }
        };
    }

    @Override
    public Optional<TradeHistory> history(RestApi rest) {
        return Optional.of(new BinanceHistory(rest));
    }

    static void notice(JsonNode frame, FeedListener listener) {
        JsonNode error = frame.has("error") ? frame.path("error") : frame;
        if (BinanceFrames.payload(frame).path("e").asText().equals("serverShutdown")) {
            listener.renew("the server is about to restart");
        } else if (error.has("code") && error.has("msg")) {
            listener.fail(
                    "the venue says " + RefusedException.quote(error.path("msg").asText()));
        }
    }

    private static String lowerCase(Instrument instrument) {
        return instrument.symbol().toLowerCase(Locale.ROOT);
    }
}
