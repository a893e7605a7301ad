package dev.tickweave.venues.binance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.signal.Hole;
import dev.tickweave.core.time.Micros;
import dev.tickweave.venues.protocol.Conversation;
import dev.tickweave.venues.protocol.FeedListener;
import dev.tickweave.venues.protocol.Http;
import dev.tickweave.venues.protocol.RestApi;
import dev.tickweave.venues.protocol.SourceHealth;
import dev.tickweave.venues.protocol.TradeHistory;
import java.lang.reflect.Proxy;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BinanceLimitsTest {
    private final BinanceFeed feed = BinanceFeed.from(new Settings(Map.of(
            "TICKWEAVE_BINANCE_WS_URL", "ws://127.0.0.1:1",
            "TICKWEAVE_BINANCE_REST_URL", "http://127.0.0.1:1",
            "TICKWEAVE_BINANCE_SYMBOLS",
                    IntStream.range(0, 800).mapToObj(i -> "COIN" + i + "USDT").collect(Collectors.joining(",")))));
    private final List<String> sent = new ArrayList<>();
    private final List<String> told = new ArrayList<>();
    private final FeedListener listener = (FeedListener) Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {FeedListener.class},
            (self, method, arguments) ->
                    method.getName().equals("send") ? sent.add((String) arguments[0]) : told.add(method.getName()));

    @Test
    void everyStreamIsAskedForInSmallSpacedMessagesBeforeTheFeedIsUp() {
        Conversation conversation = feed.open(listener, 0);
        List<String> streams = new ArrayList<>();
        for (int i = 0; i < sent.size(); i++) {
            assertThat(told).isEmpty();
            byte[] message = sent.get(i).getBytes(UTF_8);
            assertThat(message.length).isLessThanOrEqualTo(4_088);
            JsonNode request = Json.readObject(message);
            request.path("params").forEach(stream -> streams.add(stream.asText()));
            conversation.receive("{\"result\":null,\"id\":" + request.get("id") + "}", i * Micros.SECOND);
            conversation.timePassed(i * Micros.SECOND + 200 * Micros.MILLI);
            assertThat(sent).hasSize(i + 1);
            conversation.timePassed((i + 1) * Micros.SECOND);
        }

        assertThat(streams)
                .isEqualTo(IntStream.range(150, 800)
                        .mapToObj(i -> "coin" + i + "usdt@trade")
                        .toList());
        assertThat(told).containsExactly("subscribed");
    }

    @Test
    void subscriptionThatGetsNoAnswerFailsTheSocket() {
        feed.open(listener, 0).timePassed(10 * Micros.SECOND);

        assertThat(told).containsExactly("fail");
    }

    @Test
    void firewallIsNotAskedAgainAtOnceNorAtAnotherEndpoint() {
        Http blocked = (url, headers) -> {
            sent.add(url.getPath());
            return new Http.Reply(403, Map.of(), "");
        };
        Clock clock = Clock.fixed(Instant.EPOCH.plusSeconds(1), ZoneOffset.UTC);
        TradeHistory history = new BinanceHistory(
                new RestApi(feed.hosts(), blocked, new SourceHealth("binance", clock, status -> {}), clock));
        Instrument coin = feed.instruments().get(0);

        assertThatThrownBy(() -> history.open(new Hole(coin, 1, 9, 0, 0)).next(1, 9))
                .hasMessage("HTTP 403");
        assertThatThrownBy(() -> history.latest(coin)).hasMessage("HTTP 403");
        assertThat(sent).containsExactly("/api/v3/historicalTrades");
    }
}
