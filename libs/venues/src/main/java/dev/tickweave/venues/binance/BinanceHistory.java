package dev.tickweave.venues.binance;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.signal.Hole;
import dev.tickweave.core.time.Micros;
import dev.tickweave.venues.protocol.Http;
import dev.tickweave.venues.protocol.PageRows;
import dev.tickweave.venues.protocol.RestApi;
import dev.tickweave.venues.protocol.TradeHistory;
import dev.tickweave.venues.protocol.VenueException;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Single trades from {@code historicalTrades}, or aggregates from {@code aggTrades} on a host that refuses those. */
final class BinanceHistory implements TradeHistory {
    private static final int PAGE = 1_000;
    private static final int SINGLES_WEIGHT = 25;
    private static final int AGGREGATES_WEIGHT = 4;

    /** Half of the 6,000 a minute that an address may spend, which leaves room for a second instance. */
    private static final Duration PER_WEIGHT = Duration.ofMillis(20);

    /** Others may share our address, so we also stop for the minute when its total passes this. */
    private static final int CROWDED_WEIGHT = 5_400;

    private static final int INVALID_SYMBOL = -1121;
    private static final Set<Integer> NOT_OFFERED = Set.of(400, 401, 404, 405, 410);

    /** The firewall: a rate limit or a block, which holds for every endpoint and which asking prolongs. */
    private static final int BLOCKED = 403;

    private static final long RETRY_BLOCKED_AFTER = Micros.MINUTE;
    private static final long RETRY_SINGLES_AFTER = 10 * Micros.MINUTE;
    private static final Map<String, String> HEADERS = Map.of("X-MBX-TIME-UNIT", "MICROSECOND");

    private final RestApi rest;
    private long aggregatesUntilMicros;
    private volatile long blockedUntilMicros;

    BinanceHistory(RestApi rest) {
        this.rest = rest;
    }

    @Override
    public Pages open(Hole hole) {
        Pages aggregates = new Aggregates(hole);
        return (fromId, lastId) -> {
            if (rest.nowMicros() >= aggregatesUntilMicros) {
                // One more than the hole, as the trade after it proves that the venue has got that far.
                String query = "&fromId=" + fromId + "&limit=" + Math.min(PAGE, lastId - fromId + 2);
                Http.Reply reply = get("historicalTrades", hole.instrument(), query, SINGLES_WEIGHT);
                if (!NOT_OFFERED.contains(reply.status())) {
                    return trades(reply.rows(), hole.instrument()).page(fromId, lastId);
                }
                aggregatesUntilMicros = rest.nowMicros() + RETRY_SINGLES_AFTER;
            }
            return aggregates.next(fromId, lastId);
        };
    }

    @Override
    public Optional<Trade> latest(Instrument instrument) throws InterruptedException {
        JsonNode rows =
                get("aggTrades", instrument, "&limit=1", AGGREGATES_WEIGHT).rows();
        return trades(rows, instrument).latest();
    }

    private Http.Reply get(String call, Instrument instrument, String query, int weight) throws InterruptedException {
        String path = "/api/v3/" + call + "?symbol=" + URLEncoder.encode(instrument.symbol(), UTF_8) + query;
        if (rest.nowMicros() < blockedUntilMicros) {
            throw VenueException.passing("HTTP " + BLOCKED);
        }
        Http.Reply reply = rest.get(path, HEADERS, PER_WEIGHT.multipliedBy(weight));
        if (reply.status() == BLOCKED) {
            blockedUntilMicros = rest.nowMicros() + RETRY_BLOCKED_AFTER;
        }
        String used = reply.headers().getOrDefault("x-mbx-used-weight-1m", "");
        if (used.matches("\\d{1,9}") && Integer.parseInt(used) >= CROWDED_WEIGHT) {
            rest.pauseUntil(Micros.floor(rest.nowMicros(), Micros.MINUTE) + Micros.MINUTE + Micros.SECOND);
        }
        if (reply.status() == 400 && reply.json().path("code").asInt() == INVALID_SYMBOL) {
            throw VenueException.permanent("Binance has no such symbol");
        }
        return reply;
    }

    private static PageRows trades(JsonNode rows, Instrument instrument) {
        return PageRows.read(rows, row -> BinanceFrames.parseRow(row, instrument, Origin.REFILL));
    }

    /** Aggregates have ids of their own, so the first page is found by time and the rest by those ids. */
    private final class Aggregates implements Pages {
        private final Instrument instrument;
        private String cursor;

        Aggregates(Hole hole) {
            this.instrument = hole.instrument();
            this.cursor = "&startTime=" + Math.floorDiv(hole.startMicros() - Micros.SECOND, Micros.MILLI);
        }

        @Override
        public Page next(long fromId, long lastId) throws InterruptedException {
            while (true) {
                JsonNode rows = get("aggTrades", instrument, cursor + "&limit=" + PAGE, AGGREGATES_WEIGHT)
                        .rows();
                Page page = trades(rows, instrument).page(fromId, lastId);
                String asked = cursor;
                rows.valueStream()
                        .filter(row -> row.path("a").canConvertToLong())
                        .mapToLong(row -> row.path("a").asLong())
                        .max()
                        .ifPresent(last -> cursor = "&fromId=" + (last + 1));
                if (page.reachedId() >= fromId || cursor.equals(asked)) {
                    return page;
                }
            }
        }
    }
}
