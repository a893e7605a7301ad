package dev.tickweave.venues.binance;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.signal.InstrumentListed;
import dev.tickweave.core.time.Micros;
import dev.tickweave.venues.protocol.Conversation;
import dev.tickweave.venues.protocol.FeedListener;
import dev.tickweave.venues.protocol.Hosts;
import dev.tickweave.venues.protocol.RestApi;
import dev.tickweave.venues.protocol.RestPoll;
import dev.tickweave.venues.protocol.Symbols;
import dev.tickweave.venues.protocol.TradeFeed;
import dev.tickweave.venues.protocol.TradeHistory;
import dev.tickweave.venues.protocol.Venue;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Binance USD-M futures: aggregate trades, mark prices and liquidations on one socket, and open interest by polling. */
record BinanceFuturesFeed(List<Instrument> instruments, Hosts hosts) implements TradeFeed {
    private static final Venue VENUE = BinanceFutures.USD_MARGINED;
    private static final Hosts.Addresses PUBLIC =
            Hosts.Addresses.of("wss://fstream.binance.com", "https://fapi.binance.com");
    private static final List<String> STREAMS = List.of("@aggTrade", "@markPrice@1s", "@forceOrder");
    private static final int MOST_SYMBOLS = 1_024 / STREAMS.size();

    /** Keeps the address under 4 kB. The rest are asked for once the socket is open. */
    private static final int STREAMS_IN_URL = 129;

    /** Binance cuts a socket at 24 hours. */
    private static final long RENEW_AFTER = Micros.DAY - 10 * Micros.MINUTE;

    static BinanceFuturesFeed from(Settings settings) {
        return new BinanceFuturesFeed(
                Symbols.from(settings, VENUE, "BTCUSDT,ETHUSDT", MOST_SYMBOLS),
                Hosts.from(settings, VENUE.name(), PUBLIC));
    }

    @Override
    public Venue venue() {
        return VENUE;
    }

    /** On any other path these streams are acknowledged, and stay silent. */
    @Override
    public URI socketUrl() {
        String streams = streams()
                .limit(STREAMS_IN_URL)
                .map(stream -> URLEncoder.encode(stream, UTF_8).replace("%40", "@"))
                .collect(Collectors.joining("/"));
        return Hosts.withPath(hosts.socket(), "/market/stream?streams=" + streams);
    }

    @Override
    public Conversation open(FeedListener listener, long openedMicros) {
        BinanceSubscription subscription =
                new BinanceSubscription(streams().skip(STREAMS_IN_URL).toList(), listener, openedMicros);
        BinanceContracts contracts = new BinanceContracts(listener);
        return new Conversation() {
            @Override
            public void receive(String frame, long receivedMicros) {
                JsonNode json = Json.readObject(frame.getBytes(UTF_8));
                JsonNode event = BinanceFrames.payload(json);
                if (!contracts.readEvent(event, VENUE::instrument)) {
                    BinanceFrames.print(event, VENUE)
                            .ifPresentOrElse(print -> listener.tick(print.toTrade(Origin.LIVE)), () -> {
                                subscription.receive(json);
                                BinanceFeed.notice(json, listener);
                            });
                }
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
        return Optional.of(new BinanceFuturesApi(rest));
    }

    @Override
    public List<RestPoll> polls(RestApi rest) {
        BinanceFuturesApi api = new BinanceFuturesApi(rest);
        return List.of(
                RestPoll.ofList(
                        false,
                        out -> api.list(instruments)
                                .forEach(spec -> out.accept(new InstrumentListed(spec, rest.nowMicros())))),
                RestPoll.ofEach(
                        "Open interest",
                        Duration.ofSeconds(30),
                        true,
                        instruments,
                        each -> List.of(api.openInterest(each))),
                RestPoll.ofFunding(perpetuals(), api::latestFunding));
    }

    private Stream<String> streams() {
        return instruments.stream()
                .flatMap(each -> STREAMS.stream().map(each.symbol().toLowerCase(Locale.ROOT)::concat));
    }
}
