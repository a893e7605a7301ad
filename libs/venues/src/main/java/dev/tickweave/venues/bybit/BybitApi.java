package dev.tickweave.venues.bybit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentSpec;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.signal.FundingSettled;
import dev.tickweave.core.time.Micros;
import dev.tickweave.venues.protocol.Http;
import dev.tickweave.venues.protocol.RestApi;
import dev.tickweave.venues.protocol.VenueException;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Bybit's public REST API. It gives its errors with HTTP 200, and serves no old trades. */
record BybitApi(RestApi rest, Bybit venue) {
    static final int FORBIDDEN = 403;
    static final String WHY_FORBIDDEN =
            "Bybit refuses this address (HTTP 403). It bars the United States and mainland China, and for ten minutes an address that asks too often";

    /** Far within the 600 calls in five seconds that an address may make. */
    private static final Duration COST = Duration.ofMillis(100);

    private static final int BAD_PARAMETER = 10_001;
    private static final int TOO_MANY_VISITS = 10_006;

    List<InstrumentSpec> list(String category, List<Instrument> wanted) throws InterruptedException {
        Map<String, Instrument> bySymbol = wanted.stream().collect(Collectors.toMap(Instrument::symbol, each -> each));
        List<InstrumentSpec> found = new ArrayList<>();
        for (JsonNode entry : get("instruments-info?limit=1000&category=" + category)) {
            Instrument instrument = bySymbol.get(entry.path("symbol").asText());
            if (instrument != null) {
                found.add(BybitFrames.spec(new Fields(entry), instrument));
            }
        }
        return found;
    }

    List<FundingSettled> latestFunding(Instrument instrument) throws InterruptedException {
        return funding(instrument, "");
    }

    List<FundingSettled> funding(Instrument instrument, String query) throws InterruptedException {
        return get("funding/history", instrument, query + "&limit=200")
                .valueStream()
                .map(row -> BybitFrames.settled(new Fields(row), instrument))
                .toList();
    }

    /** The {@code list} of a call. */
    JsonNode get(String call, Instrument instrument, String query) throws InterruptedException {
        return get(call + "?category=" + venue.categoryOf(instrument) + "&symbol="
                + URLEncoder.encode(instrument.symbol(), UTF_8) + query);
    }

    private JsonNode get(String call) throws InterruptedException {
        Http.Reply reply = rest.get("/v5/market/" + call, Map.of(), COST);
        if (reply.status() == FORBIDDEN) {
            rest.pauseUntil(rest.nowMicros() + 10 * Micros.MINUTE);
            throw VenueException.permanent(WHY_FORBIDDEN);
        }
        JsonNode json = reply.success();
        int code = json.path("retCode").asInt(-1);
        if (code == TOO_MANY_VISITS) {
            rest.pauseUntil(rest.nowMicros() + 5 * Micros.SECOND);
        }
        if (code != 0) {
            String reason =
                    "Bybit says " + RefusedException.quote(json.path("retMsg").asText());
            throw code == BAD_PARAMETER ? VenueException.permanent(reason) : VenueException.passing(reason);
        }
        return json.path("result").path("list");
    }
}
