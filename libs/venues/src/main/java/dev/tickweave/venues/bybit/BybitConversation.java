package dev.tickweave.venues.bybit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentKind;
import dev.tickweave.core.time.Micros;
import dev.tickweave.venues.protocol.Conversation;
import dev.tickweave.venues.protocol.FeedListener;
import dev.tickweave.venues.protocol.PingTimer;
import dev.tickweave.venues.protocol.Subscriptions;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One socket to Bybit. Each symbol has a request of its own, so that one which is refused takes no other with it. */
final class BybitConversation implements Conversation {
    private static final Duration PING_EVERY = Duration.ofSeconds(20);

    /** How long a kline may run ahead of the trades in it. */
    private static final long GRACE = 10 * Micros.SECOND;

    private final Bybit venue;
    private final FeedListener listener;
    private final BybitFrames frames;
    private final Subscriptions subscriptions;
    private final PingTimer pings;

    /** The volume of each symbol's last kline. */
    private final Map<String, BigDecimal> volumes = new HashMap<>();

    private final Map<String, Long> tradedMicros = new HashMap<>();

    /** Since when each symbol's kline has shown trades that have not come. No id can show that. */
    private final Map<String, Long> owedMicros = new HashMap<>();

    BybitConversation(Bybit venue, List<Instrument> instruments, FeedListener listener, long nowMicros) {
        this.venue = venue;
        this.listener = listener;
        frames = new BybitFrames(listener);
        subscriptions = new Subscriptions(instruments, listener);
        pings = new PingTimer(listener, "{\"op\":\"ping\"}", PING_EVERY, nowMicros);
        for (Instrument instrument : instruments) {
            ObjectNode request = Json.object().put("op", "subscribe").put("req_id", instrument.symbol());
            ArrayNode topics = request.putArray("args")
                    .add("publicTrade." + instrument.symbol())
                    .add("kline.1." + instrument.symbol());
            if (listener.spec(instrument).kind() != InstrumentKind.SPOT) {
                topics.add("tickers." + instrument.symbol()).add("allLiquidation." + instrument.symbol());
            }
            listener.send(Json.toText(request));
            tradedMicros.put(instrument.symbol(), nowMicros);
        }
    }

    @Override
    public void receive(String frame, long receivedMicros) {
        JsonNode json = Json.readObject(frame.getBytes(UTF_8));
        if (json.has("topic")) {
            listener.subscribed();
            watch(json, receivedMicros);
            boolean unused = frames.read(json, venue);
        } else if (!json.path("success").asBoolean(true)) {
            String message = json.path("ret_msg").asText();
            subscriptions.refuse(json.path("req_id").asText() + ' ' + message, message);
        } else if (json.path("op").asText().equals("subscribe")) {
            listener.subscribed();
        }
    }

    @Override
    public void timePassed(long nowMicros) {
        pings.timePassed(nowMicros);
        owedMicros.forEach((symbol, since) -> {
            if (nowMicros - since > GRACE) {
                listener.fail("the socket stopped carrying " + symbol + ", which still trades");
            }
        });
    }

    private void watch(JsonNode frame, long receivedMicros) {
        String symbol = BybitFrames.symbolOf(frame);
        String channel = BybitFrames.channelOf(frame);
        if (channel.equals("publicTrade")) {
            tradedMicros.put(symbol, receivedMicros);
            owedMicros.remove(symbol);
        } else if (channel.equals("kline")) {
            BigDecimal volume = new Fields(frame.path("data").path(0)).decimal("volume");
            BigDecimal before = volumes.put(symbol, volume);
            if (before != null
                    && volume.compareTo(before) > 0
                    && receivedMicros - tradedMicros.getOrDefault(symbol, receivedMicros) > GRACE) {
                owedMicros.putIfAbsent(symbol, receivedMicros);
            }
        }
    }
}
