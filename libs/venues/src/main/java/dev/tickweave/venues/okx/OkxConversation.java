package dev.tickweave.venues.okx;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentKind;
import dev.tickweave.venues.protocol.Conversation;
import dev.tickweave.venues.protocol.FeedListener;
import dev.tickweave.venues.protocol.PingTimer;
import dev.tickweave.venues.protocol.Subscriptions;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** One socket to OKX. Each symbol has a request of its own, so that one which is refused takes no other with it. */
final class OkxConversation implements Conversation {
    /** OKX closes a socket that has been silent for 30 seconds. */
    private static final Duration PING_EVERY = Duration.ofSeconds(15);

    private static final String CLOSING_SOON = "64008";

    private final FeedListener listener;
    private final OkxFrames frames;
    private final Subscriptions subscriptions;
    private final PingTimer pings;

    OkxConversation(List<Instrument> instruments, FeedListener listener, long nowMicros) {
        this.listener = listener;
        frames = new OkxFrames(listener, Set.copyOf(instruments)::contains);
        subscriptions = new Subscriptions(instruments, listener);
        pings = new PingTimer(listener, "ping", PING_EVERY, nowMicros);
        Set<String> liquidated = new LinkedHashSet<>();
        for (Instrument instrument : instruments) {
            InstrumentKind kind = listener.spec(instrument).kind();
            ArrayNode channels = Json.MAPPER.createArrayNode();
            channelsOf(kind)
                    .forEach(name -> channels.addObject().put("channel", name).put("instId", instrument.symbol()));
            if (kind == InstrumentKind.PERPETUAL || kind == InstrumentKind.FUTURE) {
                frames.follow(instrument);
                channels.addObject().put("channel", "index-tickers").put("instId", OkxFrames.indexOf(instrument));
                liquidated.add(OkxApi.typeOf(kind));
                subscriptions.alias(OkxFrames.indexOf(instrument), instrument);
            }
            subscribe(channels);
        }
        for (String type : liquidated) {
            subscribe(Json.MAPPER
                    .createArrayNode()
                    .add(Json.object().put("channel", "liquidation-orders").put("instType", type)));
        }
    }

    @Override
    public void receive(String frame, long receivedMicros) {
        if (frame.equals("pong")) {
            return;
        }
        JsonNode json = Json.readObject(frame.getBytes(UTF_8));
        String message = json.path("msg").asText();
        switch (json.path("event").asText()) {
            case "" -> {
                // Data can come before its acknowledgement.
                if (frames.read(json)) {
                    listener.subscribed();
                }
            }
            case "subscribe" -> listener.subscribed();
            case "error" -> subscriptions.refuse(message, message);
            default -> {
                if (json.path("code").asText().equals(CLOSING_SOON)) {
                    listener.renew("the server is about to restart");
                }
            }
        }
    }

    @Override
    public void timePassed(long nowMicros) {
        pings.timePassed(nowMicros);
    }

    private void subscribe(ArrayNode channels) {
        listener.send(Json.toText(Json.object().put("op", "subscribe").set("args", channels)));
    }

    private static List<String> channelsOf(InstrumentKind kind) {
        return switch (kind) {
            case SPOT, OPTION -> List.of("trades");
            case FUTURE -> List.of("trades", "mark-price", "open-interest");
            case PERPETUAL -> List.of("trades", "mark-price", "open-interest", "funding-rate");
        };
    }
}
