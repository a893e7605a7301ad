package dev.tickweave.venues.binance;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.time.Micros;
import dev.tickweave.venues.protocol.FeedListener;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;

/** Asks for the streams that a socket's address has no room for: a message at a time, each one acknowledged. */
final class BinanceSubscription {
    /** A message over 4,088 bytes is reported to get no answer and no data. */
    private static final int LONGEST_MESSAGE_BYTES = 4_000;

    /** Binance takes five messages a second, pongs included. */
    private static final long SPACING = 300 * Micros.MILLI;

    private static final long PATIENCE = 10 * Micros.SECOND;

    private final Queue<String> unasked;
    private final FeedListener listener;
    private int id;
    private boolean awaitingAnswer;
    private long askedMicros;

    BinanceSubscription(List<String> streams, FeedListener listener, long nowMicros) {
        this.unasked = new ArrayDeque<>(streams);
        this.listener = listener;
        if (streams.isEmpty()) {
            listener.subscribed();
        } else {
            ask(nowMicros);
        }
    }

    /** Takes a frame that is no trade. */
    void receive(JsonNode frame) {
        if (awaitingAnswer && frame.has("result") && frame.path("id").asInt() == id) {
            awaitingAnswer = false;
            if (unasked.isEmpty()) {
                listener.subscribed();
            }
        }
    }

    void timePassed(long nowMicros) {
        if (awaitingAnswer && nowMicros - askedMicros >= PATIENCE) {
            listener.fail("the venue did not acknowledge the subscription");
        } else if (!awaitingAnswer && !unasked.isEmpty() && nowMicros - askedMicros >= SPACING) {
            ask(nowMicros);
        }
    }

    private void ask(long nowMicros) {
        ObjectNode request = Json.object().put("method", "SUBSCRIBE").put("id", ++id);
        ArrayNode streams = request.putArray("params");
        do {
            streams.add(unasked.remove());
            // A character takes three bytes at most, and a stream brings two quotes and a comma.
        } while (!unasked.isEmpty()
                && Json.toBytes(request).length + 3 * (unasked.element().length() + 1) <= LONGEST_MESSAGE_BYTES);
        awaitingAnswer = true;
        askedMicros = nowMicros;
        listener.send(Json.toText(request));
    }
}
