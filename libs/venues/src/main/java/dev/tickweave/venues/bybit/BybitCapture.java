package dev.tickweave.venues.bybit;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.TradeId;
import dev.tickweave.venues.protocol.Capture;
import dev.tickweave.venues.protocol.FrameReader;
import dev.tickweave.venues.protocol.Print;
import dev.tickweave.venues.protocol.Venue;
import org.jspecify.annotations.Nullable;

/** Bybit's frames and REST replies in one file. Both markets use the same topics, so the frames must show which it is. */
final class BybitCapture implements FrameReader {
    private final Capture capture;
    private final BybitFrames frames;

    /** What the last trade or ticker showed. A kline shows nothing. */
    private @Nullable Boolean spot;

    BybitCapture(Capture capture) {
        this.capture = capture;
        this.frames = new BybitFrames(capture);
    }

    @Override
    public boolean read(JsonNode json) {
        if ((json.has("topic") && json.has("data")) || (json.has("op") && json.has("conn_id"))) {
            capture.format("Bybit frames");
            readFrame(json);
        } else if (json.has("S") && json.has("v") && json.has("i") && json.has("T")) {
            capture.format("Bybit frames");
            spot = isNumber(json.path("i"));
            frames.readTrade(new Fields(json), market());
        } else if (json.has("retCode")
                && json.path("result").path("list").path(0).isObject()) {
            spot = json.path("result").path("category").asText().equals("spot");
            json.path("result").path("list").forEach(row -> {
                if (!readRow(row)) {
                    capture.skip(Capture.NO_TRADE);
                }
            });
        } else {
            return readRow(json);
        }
        return true;
    }

    private void readFrame(JsonNode frame) {
        String channel = BybitFrames.channelOf(frame);
        switch (channel) {
            case "publicTrade" -> spot = isNumber(frame.path("data").path(0).path("i"));
            case "tickers" -> spot = frame.path("data").has("usdIndexPrice");
            case "allLiquidation" -> spot = false;
            default -> {
                if (spot == null && capture.suggests("/public/")) {
                    spot = capture.suggests("/public/spot");
                }
            }
        }
        if (channel.equals("kline") && spot == null) {
            capture.skip("klines that come before any sign of whether they are spot's");
        } else if (!frames.read(frame, market())) {
            capture.skip(channel.equals("orderbook") ? Capture.BOOKS : Capture.NO_TRADE);
        }
    }

    private boolean readRow(JsonNode json) {
        Fields row = new Fields(json);
        if (json.has("execId")) {
            capture.format("Bybit REST trades");
            spot = isNumber(json.path("execId"));
            TradeId id = TradeId.parse(market().idKind(), "execId", row.text("execId"));
            capture.print(new Print(
                    instrument(row),
                    id,
                    row.decimal("price"),
                    row.decimal("size"),
                    Side.parse(row.text("side")),
                    row.timeMicros("time")));
        } else if (json.has("fundingRateTimestamp")) {
            capture.format("Bybit funding rates");
            spot = false;
            capture.signal(BybitFrames.settled(row, instrument(row)));
        } else if (json.has("baseCoin") && json.has("quoteCoin")) {
            capture.format("Bybit instruments");
            spot = !json.has("contractType");
            capture.listed(BybitFrames.spec(row, instrument(row)));
        } else {
            return false;
        }
        return true;
    }

    private Instrument instrument(Fields row) {
        return new Instrument(market().name(), row.text("symbol"));
    }

    private Venue market() {
        return capture.venue(spot != null && spot ? Bybit.SPOT : Bybit.CONTRACTS);
    }

    private static boolean isNumber(JsonNode id) {
        return id.asText().chars().allMatch(Character::isDigit);
    }
}
