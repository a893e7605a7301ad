package dev.tickweave.venues.yahoo;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.venues.protocol.Capture;
import dev.tickweave.venues.protocol.FrameReader;
import dev.tickweave.venues.protocol.TradeFeed;
import dev.tickweave.venues.protocol.Venue;
import java.util.Optional;

/** Yahoo Finance, which gives quotes and no trades. */
public final class Yahoo implements Venue {
    public static final Yahoo VENUE = new Yahoo();

    private Yahoo() {}

    @Override
    public String name() {
        return YahooFrames.VENUE;
    }

    @Override
    public IdKind idKind() {
        return IdKind.OPAQUE;
    }

    @Override
    public Optional<TradeFeed> feed(Settings settings) {
        return Optional.of(YahooFeed.from(settings));
    }

    /** A message is base64 text: bare, in the {@code pricing} envelope, or either under a {@code frame} key. */
    @Override
    public FrameReader frames(Capture capture) {
        return json -> {
            JsonNode frame = json.path("frame").isTextual() ? json.path("frame") : json;
            boolean bare = frame.isTextual() && (json.isObject() || YahooFrames.isMessage(frame.asText()));
            if (!bare && !frame.path("type").asText().equals("pricing")) {
                return false;
            }
            capture.format("Yahoo frames");
            YahooFrames.parse(bare ? frame.asText() : frame.toString(), capture.origin())
                    .ifPresentOrElse(capture::tick, () -> capture.skip(Capture.NO_TRADE));
            return true;
        };
    }
}
