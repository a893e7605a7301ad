package dev.tickweave.venues.okx;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentKind;
import dev.tickweave.core.market.InstrumentSpec;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.signal.FundingSettled;
import dev.tickweave.core.signal.Hole;
import dev.tickweave.core.time.Micros;
import dev.tickweave.venues.protocol.DownwardPages;
import dev.tickweave.venues.protocol.Http;
import dev.tickweave.venues.protocol.PageRows;
import dev.tickweave.venues.protocol.RestApi;
import dev.tickweave.venues.protocol.TradeHistory;
import dev.tickweave.venues.protocol.VenueException;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/** OKX's public REST API. It serves three months of trades, from new to old. */
record OkxApi(RestApi rest, Function<Instrument, InstrumentSpec> specs) implements TradeHistory {
    private static final int PAGE = 100;

    /** Half of the 20 calls in two seconds that an address may make, which leaves room for a second instance. */
    private static final Duration COST = Duration.ofMillis(200);

    private static final String NO_SUCH_INSTRUMENT = "51001";
    private static final String TOO_FREQUENT = "50011";

    static String typeOf(InstrumentKind kind) {
        return switch (kind) {
            case SPOT -> "SPOT";
            case PERPETUAL -> "SWAP";
            case FUTURE -> "FUTURES";
            case OPTION -> "OPTION";
        };
    }

    @Override
    public Pages open(Hole hole) {
        // "after" is further along in OKX's order, which means older.
        return new DownwardPages(
                PAGE, (id, limit) -> trades(hole.instrument(), "&type=1&after=" + id + "&limit=" + limit));
    }

    @Override
    public Optional<Trade> latest(Instrument instrument) throws InterruptedException {
        return trades(instrument, "&limit=1").latest();
    }

    /** What the list says of the swaps and futures among these. */
    List<InstrumentSpec> list(List<Instrument> wanted) throws InterruptedException {
        List<InstrumentSpec> found = new ArrayList<>();
        for (InstrumentKind kind : List.of(InstrumentKind.PERPETUAL, InstrumentKind.FUTURE)) {
            Map<String, Instrument> bySymbol = wanted.stream()
                    .filter(each -> specs.apply(each).kind() == kind)
                    .collect(Collectors.toMap(Instrument::symbol, each -> each));
            if (!bySymbol.isEmpty()) {
                for (JsonNode entry : get("/api/v5/public/instruments?instType=" + typeOf(kind))) {
                    Instrument instrument = bySymbol.get(entry.path("instId").asText());
                    if (instrument != null) {
                        found.add(OkxFrames.spec(new Fields(entry), instrument));
                    }
                }
            }
        }
        return found;
    }

    List<FundingSettled> latestFunding(Instrument instrument) throws InterruptedException {
        return funding(instrument, "");
    }

    List<FundingSettled> funding(Instrument instrument, String query) throws InterruptedException {
        return get("public/funding-rate-history", instrument, query + "&limit=" + PAGE)
                .valueStream()
                .map(row -> OkxFrames.settled(new Fields(row), instrument))
                .toList();
    }

    /** The {@code data} of a call. */
    JsonNode get(String call, Instrument instrument, String query) throws InterruptedException {
        return get("/api/v5/" + call + "?instId=" + URLEncoder.encode(instrument.symbol(), UTF_8) + query);
    }

    private JsonNode get(String path) throws InterruptedException {
        Http.Reply reply = rest.get(path, Map.of(), COST);
        JsonNode json = reply.json();
        String code = json.path("code").asText();
        if (code.equals(NO_SUCH_INSTRUMENT)) {
            throw VenueException.permanent("OKX has no such instrument");
        }
        if (code.equals(TOO_FREQUENT)) {
            rest.pauseUntil(rest.nowMicros() + 2 * Micros.SECOND);
        }
        if (reply.status() != 200 || !code.equals("0")) {
            throw VenueException.passing(reply.describe());
        }
        return json.path("data");
    }

    private PageRows trades(Instrument instrument, String query) throws InterruptedException {
        JsonNode rows = get("market/history-trades", instrument, query);
        InstrumentSpec spec = specs.apply(instrument);
        if (spec.contractSize() == null) {
            throw VenueException.passing("the size of a contract of " + instrument.symbol() + " is not known yet");
        }
        return PageRows.read(
                rows,
                row -> Optional.of(OkxFrames.print(new Fields(row), instrument).toTrade(spec, Origin.REFILL)));
    }
}
