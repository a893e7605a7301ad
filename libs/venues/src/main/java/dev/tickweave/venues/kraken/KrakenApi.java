package dev.tickweave.venues.kraken;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.signal.Hole;
import dev.tickweave.core.time.Micros;
import dev.tickweave.venues.protocol.Occurrences;
import dev.tickweave.venues.protocol.PageRows;
import dev.tickweave.venues.protocol.Print;
import dev.tickweave.venues.protocol.RestApi;
import dev.tickweave.venues.protocol.TradeHistory;
import dev.tickweave.venues.protocol.VenueException;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** Kraken's public REST API. It gives its errors with HTTP 200, and pages trades by time and not by id. */
record KrakenApi(RestApi rest) implements TradeHistory {
    private static final int PAGE = 1_000;
    private static final Duration COST = Duration.ofSeconds(1);
    private static final long RATE_PENALTY = 5 * Micros.SECOND;
    private static final long NANOS_PER_MICRO = 1_000;

    @Override
    public Pages open(Hole hole) {
        return new ByTime(hole);
    }

    @Override
    public Optional<Trade> latest(Instrument instrument) throws InterruptedException {
        return trades(get("Trades", instrument, "&count=1"), instrument).latest();
    }

    /** The {@code result} of a call. */
    JsonNode get(String call, Instrument instrument, String query) throws InterruptedException {
        String path = "/0/public/" + call + "?pair=" + URLEncoder.encode(Kraken.restName(instrument), UTF_8) + query;
        JsonNode reply = rest.get(path, Map.of(), COST).success();
        String error = reply.path("error").path(0).asText();
        if (error.contains("Unknown asset pair")) {
            throw VenueException.permanent("Kraken has no such pair");
        }
        if (error.contains("Too many requests") || error.contains("Rate limit") || error.contains("Throttled")) {
            rest.pauseUntil(rest.nowMicros() + RATE_PENALTY);
        }
        if (error.startsWith("E")) {
            throw VenueException.passing("Kraken says " + RefusedException.quote(error));
        }
        return reply.path("result");
    }

    static JsonNode rows(JsonNode result) {
        return KrakenFrames.listOf(result)
                .orElseThrow(() -> VenueException.passing("the reply holds no list"))
                .getValue();
    }

    private static PageRows trades(JsonNode result, Instrument instrument) {
        Occurrences unnumbered = new Occurrences();
        return PageRows.read(rows(result), row -> {
            Print print = KrakenFrames.printOfRow(row, instrument, unnumbered);
            if (!print.id().kind().proves()) {
                throw Fields.missing("trade_id");
            }
            return Optional.of(print.toTrade(Origin.REFILL));
        });
    }

    /** Starts just before the last good trade, and leaves out by id what comes twice. */
    private final class ByTime implements Pages {
        private final Instrument instrument;
        private long sinceNanos;

        ByTime(Hole hole) {
            this.instrument = hole.instrument();
            this.sinceNanos = (hole.startMicros() - Micros.SECOND) * NANOS_PER_MICRO;
        }

        @Override
        public Page next(long fromId, long lastId) throws InterruptedException {
            while (true) {
                long asked = sinceNanos;
                JsonNode result = get("Trades", instrument, "&since=" + asked + "&count=" + PAGE);
                PageRows rows = trades(result, instrument);
                // Trades share times, and these are rounded, so the next page overlaps this one if it can.
                rows.latest().ifPresent(last -> {
                    long overlapping = (last.timeMicros() - Micros.MILLI) * NANOS_PER_MICRO;
                    boolean full = rows.trades().size() >= PAGE;
                    sinceNanos = overlapping > asked || !full
                            ? Math.max(asked, overlapping)
                            : result.path("last").asLong(asked);
                });
                Page page = rows.page(fromId, lastId);
                if (page.reachedId() >= fromId || sinceNanos <= asked) {
                    return page;
                }
            }
        }
    }
}
