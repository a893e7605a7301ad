package dev.tickweave.venues.coinbase;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.venues.protocol.Capture;
import dev.tickweave.venues.protocol.FrameReader;
import dev.tickweave.venues.protocol.Print;
import dev.tickweave.venues.protocol.Venue;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Coinbase's frames and REST rows in one file. */
final class CoinbaseCapture implements FrameReader {
    /** A ticker follows its match within a few frames. */
    private static final int REMEMBERED_TRADES = 20_000;

    private static final Set<String> CONTROL = Set.of("subscriptions", "subscribe", "error", "status");

    private record TradeKey(Instrument instrument, long id) {}

    private final Capture capture;
    private final Venue venue;
    private final Map<TradeKey, Boolean> cameAsTicker = new LinkedHashMap<>();

    CoinbaseCapture(Capture capture) {
        this.capture = capture;
        this.venue = capture.venue(Coinbase.VENUE);
    }

    @Override
    public boolean read(JsonNode json) {
        if (json.has("channel") && json.path("events").isArray()) {
            readAdvanced(json);
        } else if (json.has("type")
                && (json.has("product_id") || CONTROL.contains(json.path("type").asText()))) {
            readFrame(json);
        } else if (isRow(json)) {
            capture.format("Coinbase REST trades");
            readRow(json);
        } else {
            return false;
        }
        return true;
    }

    private void readFrame(JsonNode frame) {
        capture.format("Coinbase frames");
        boolean ticker = frame.path("type").asText().equals("ticker");
        CoinbaseFrames.print(frame, venue)
                .ifPresentOrElse(print -> takeOnce(print, ticker), () -> capture.skip(Capture.NO_TRADE));
    }

    private void takeOnce(Print print, boolean ticker) {
        Boolean earlier = cameAsTicker.putIfAbsent(
                new TradeKey(print.instrument(), print.id().first()), ticker);
        if (earlier != null && (earlier || ticker)) {
            capture.skip("trades repeated as ticker and match");
        } else {
            capture.print(print);
        }
        if (cameAsTicker.size() > REMEMBERED_TRADES) {
            cameAsTicker.remove(cameAsTicker.keySet().iterator().next());
        }
    }

    private void readAdvanced(JsonNode frame) {
        capture.format("Coinbase Advanced frames");
        String channel = frame.path("channel").asText();
        if (!channel.equals("market_trades")) {
            capture.skip(channel.equals("l2_data") ? Capture.BOOKS : Capture.NO_TRADE);
            return;
        }
        // They come newest first.
        frame.path("events")
                .valueStream()
                .flatMap(event -> event.path("trades").valueStream())
                .sorted(Comparator.comparingLong(row -> row.path("trade_id").asLong()))
                .forEachOrdered(this::readRow);
    }

    private void readRow(JsonNode row) {
        String product = row.has("product_id") ? row.path("product_id").asText() : capture.symbol();
        capture.print(CoinbaseFrames.printOfRow(row, venue.instrument(product)));
    }

    /** A row with a field missing is still taken for one, so that it is refused and not passed over. */
    private static boolean isRow(JsonNode json) {
        return !json.has("quantity")
                && Stream.of("trade_id", "price", "size", "side", "time")
                                .filter(json::has)
                                .count()
                        >= 4;
    }
}
