package dev.tickweave.venues.coinbase;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.time.Micros;
import dev.tickweave.core.time.Times;
import dev.tickweave.venues.protocol.Conversation;
import dev.tickweave.venues.protocol.FeedListener;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** One socket to Coinbase. A single unknown product fails a whole subscription, so it is asked again without it. */
final class CoinbaseConversation implements Conversation {
    /** Coinbase allows 8 requests a second. */
    private static final long SUBSCRIBE_SPACING = 150 * Micros.MILLI;

    private static final Pattern BETWEEN_WORDS = Pattern.compile("[\\s,:\"'\\[\\]]+");

    private final Set<Instrument> wanted;
    private final FeedListener listener;
    private long askedMicros;
    private boolean mustAskAgain;

    CoinbaseConversation(List<Instrument> instruments, FeedListener listener) {
        this.wanted = new LinkedHashSet<>(instruments);
        this.listener = listener;
    }

    void subscribe(long nowMicros) {
        ObjectNode request = Json.object().put("type", "subscribe");
        wanted.stream().map(Instrument::symbol).forEach(request.putArray("product_ids")::add);
        request.putArray("channels").add("matches").add("heartbeat");
        listener.send(Json.toText(request));
        askedMicros = nowMicros;
        mustAskAgain = false;
    }

    @Override
    public void receive(String frame, long receivedMicros) {
        Fields message = Fields.of(frame.getBytes(UTF_8));
        switch (message.text("type")) {
            case "match", "last_match" -> {
                CoinbaseFrames.parse(message.object(), Origin.LIVE).ifPresent(listener::tick);
                listener.subscribed();
            }
            case "heartbeat" -> heartbeat(message, receivedMicros);
            case "subscriptions" -> confirm(message.object());
            case "error" -> error(message);
            default -> {
                // Coinbase adds message types without notice, and asks that they be ignored.
            }
        }
    }

    @Override
    public void timePassed(long nowMicros) {
        if (mustAskAgain && nowMicros - askedMicros >= SUBSCRIBE_SPACING) {
            subscribe(nowMicros);
        }
    }

    private void heartbeat(Fields message, long receivedMicros) {
        long time = message.timeMicros("time");
        Times.requireNotFuture("time", time, receivedMicros);
        listener.heartbeat(CoinbaseFrames.instrument(message.text("product_id")), message.whole("last_trade_id"), time);
        listener.subscribed();
    }

    /** An empty list follows an error, and proves nothing. */
    private void confirm(JsonNode reply) {
        Set<String> confirmed = reply.findValues("product_ids").stream()
                .flatMap(JsonNode::valueStream)
                .map(JsonNode::asText)
                .collect(Collectors.toSet());
        if (!confirmed.isEmpty()) {
            wanted.stream()
                    .filter(instrument -> !confirmed.contains(instrument.symbol()))
                    .forEach(instrument -> listener.rejected(instrument, "Coinbase left it out of the subscription"));
            listener.subscribed();
        }
    }

    private void error(Fields message) {
        String reason = message.has("reason") ? message.text("reason") : message.text("message");
        Set<String> words = BETWEEN_WORDS.splitAsStream(reason).collect(Collectors.toSet());
        List<Instrument> named = wanted.stream()
                .filter(instrument -> words.contains(instrument.symbol()))
                .toList();
        for (Instrument instrument : named) {
            wanted.remove(instrument);
            listener.rejected(instrument, RefusedException.quote(reason));
        }
        if (wanted.isEmpty()) {
            listener.fail("every product is rejected");
        } else if (named.isEmpty()) {
            listener.fail("the venue says " + RefusedException.quote(reason));
        } else {
            mustAskAgain = true;
        }
    }
}
