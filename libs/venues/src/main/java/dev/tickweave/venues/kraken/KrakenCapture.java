package dev.tickweave.venues.kraken;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.venues.protocol.Capture;
import dev.tickweave.venues.protocol.FrameReader;
import dev.tickweave.venues.protocol.Occurrences;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Kraken's v2 frames and REST trades in one file. */
final class KrakenCapture implements FrameReader {
    private static final Set<String> CHANNELS = Set.of("trade", "book", "ticker", "ohlc", "status", "instrument");

    private final Capture capture;
    private final Occurrences unnumbered = new Occurrences();

    KrakenCapture(Capture capture) {
        this.capture = capture;
    }

    @Override
    public boolean read(JsonNode json) {
        String channel = json.path("channel").asText();
        if ((CHANNELS.contains(channel) && json.has("type") && json.has("data"))
                || (channel.equals("heartbeat") && json.size() == 1)
                || (json.has("method") && json.has("time_in"))) {
            capture.format("Kraken frames");
            if (!KrakenFrames.readTrades(json, capture)) {
                capture.skip(channel.equals("book") ? Capture.BOOKS : Capture.NO_TRADE);
            }
        } else if (json.has("ord_type") && json.has("trade_id")) {
            capture.format("Kraken frames");
            KrakenFrames.readTrade(new Fields(json), capture);
        } else if (json.has("init") && json.has("updates")) {
            capture.format("Kraken frames");
            json.path("updates").forEach(update -> capture.skip(Capture.BOOKS));
        } else if (KrakenFrames.isRow(json)) {
            readRow(json, capture.symbol());
        } else if (json.path("error").isArray()) {
            return readReply(json);
        } else {
            return false;
        }
        return true;
    }

    private boolean readReply(JsonNode reply) {
        if (!reply.path("error").isEmpty()) {
            throw Refusal.BAD_VALUE.because("it is Kraken's error "
                    + RefusedException.quote(reply.path("error").path(0).asText()));
        }
        Optional<Map.Entry<String, JsonNode>> trades = KrakenFrames.listOf(reply.path("result"))
                .filter(list -> KrakenFrames.isRow(list.getValue().path(0)));
        trades.ifPresent(list -> list.getValue().forEach(row -> readRow(row, list.getKey())));
        return trades.isPresent();
    }

    private void readRow(JsonNode row, String pair) {
        capture.format("Kraken REST trades");
        capture.print(KrakenFrames.printOfRow(row, capture.venue(Kraken.VENUE).instrument(pair), unnumbered));
    }
}
