package dev.tickweave.venues.okx;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.venues.protocol.Capture;
import dev.tickweave.venues.protocol.FrameReader;

/** OKX's frames and REST replies in one file. */
final class OkxCapture implements FrameReader {
    private final Capture capture;
    private final OkxFrames frames;

    OkxCapture(Capture capture) {
        this.capture = capture;
        this.frames = new OkxFrames(capture, any -> true);
    }

    @Override
    public boolean read(JsonNode json) {
        if (json.path("arg").has("channel") || (json.has("event") && json.has("connId"))) {
            capture.format("OKX frames");
            if (!json.has("data") || !frames.read(json)) {
                boolean book = json.has("data")
                        && json.path("arg").path("channel").asText().matches("books.*|bbo.*");
                capture.skip(book ? Capture.BOOKS : Capture.NO_TRADE);
            }
            return true;
        }
        if (json.has("code") && json.path("data").path(0).has("instId")) {
            json.path("data").forEach(row -> {
                if (!readRow(row)) {
                    capture.skip(Capture.NO_TRADE);
                }
            });
            return true;
        }
        return json.has("instId") && readRow(json);
    }

    private boolean readRow(JsonNode json) {
        Fields row = new Fields(json);
        if (json.has("tradeId")) {
            capture.format("OKX REST trades");
            capture.print(OkxFrames.print(row, frames.instrument(row)));
        } else if (json.has("realizedRate")) {
            capture.format("OKX funding rates");
            capture.signal(OkxFrames.settled(row, frames.instrument(row)));
        } else if (json.has("ctVal")) {
            capture.format("OKX instruments");
            capture.listed(OkxFrames.spec(row, frames.instrument(row)));
        } else {
            return false;
        }
        return true;
    }
}
