package dev.tickweave.venues.binance;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentSpec;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.signal.DerivativeValues;
import dev.tickweave.core.signal.FundingSettled;
import dev.tickweave.core.signal.Hole;
import dev.tickweave.core.time.Micros;
import dev.tickweave.venues.protocol.Http;
import dev.tickweave.venues.protocol.PageRows;
import dev.tickweave.venues.protocol.RestApi;
import dev.tickweave.venues.protocol.TradeHistory;
import dev.tickweave.venues.protocol.VenueException;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The REST API of Binance USD-M futures. It serves the aggregates of the last 48 hours. */
record BinanceFuturesApi(RestApi rest) implements TradeHistory {
    private static final int PAGE = 1_000;
    private static final int AGGREGATES_WEIGHT = 20;

    /** Half of the 2,400 a minute that an address may spend, which leaves room for a second instance. */
    private static final Duration PER_WEIGHT = Duration.ofMillis(50);

    /** The funding history has a limit of its own: 500 calls in five minutes. */
    private static final int FUNDING_WEIGHT = 12;

    /** The firewall: a rate limit or a block, which asking prolongs. */
    private static final int BLOCKED = 403;

    private static final int INVALID_SYMBOL = -1121;
    private static final int TOO_OLD = -4166;

    @Override
    public Pages open(Hole hole) {
        // One more than the hole, as the trade after it proves that the venue has got that far.
        return (fromId, lastId) -> aggregates(
                        hole.instrument(), "&fromId=" + fromId + "&limit=" + Math.min(PAGE, lastId - fromId + 2))
                .page(fromId, lastId);
    }

    @Override
    public Optional<Trade> latest(Instrument instrument) throws InterruptedException {
        return aggregates(instrument, "&limit=1").latest();
    }

    List<InstrumentSpec> list(List<Instrument> wanted) throws InterruptedException {
        Set<String> symbols = wanted.stream().map(Instrument::symbol).collect(Collectors.toSet());
        return rest.get("/fapi/v1/exchangeInfo", Map.of(), PER_WEIGHT)
                .success()
                .path("symbols")
                .valueStream()
                .filter(entry -> symbols.contains(entry.path("symbol").asText()))
                .map(entry -> BinanceContracts.spec(new Fields(entry)))
                .toList();
    }

    DerivativeValues openInterest(Instrument instrument) throws InterruptedException {
        return BinanceContracts.openInterest(new Fields(get("openInterest", instrument, "", 1)), instrument);
    }

    List<FundingSettled> latestFunding(Instrument instrument) throws InterruptedException {
        return funding(instrument, "&limit=100");
    }

    List<FundingSettled> funding(Instrument instrument, String query) throws InterruptedException {
        return get("fundingRate", instrument, query, FUNDING_WEIGHT)
                .valueStream()
                .map(row -> BinanceContracts.funding(new Fields(row), instrument))
                .toList();
    }

    JsonNode get(String call, Instrument instrument, String query, int weight) throws InterruptedException {
        String path = "/fapi/v1/" + call + "?symbol=" + URLEncoder.encode(instrument.symbol(), UTF_8) + query;
        Http.Reply reply = rest.get(path, Map.of(), PER_WEIGHT.multipliedBy(weight));
        if (reply.status() == BLOCKED) {
            rest.pauseUntil(rest.nowMicros() + Micros.MINUTE);
        }
        int code = reply.status() == 400 ? reply.json().path("code").asInt() : 0;
        if (code == INVALID_SYMBOL) {
            throw VenueException.permanent("Binance has no such futures symbol");
        }
        if (code == TOO_OLD) {
            throw VenueException.permanent(
                    "Binance serves only the last 48 hours of futures trades; replay its aggTrades files");
        }
        return reply.success();
    }

    private PageRows aggregates(Instrument instrument, String query) throws InterruptedException {
        return PageRows.read(
                get("aggTrades", instrument, query, AGGREGATES_WEIGHT),
                row -> BinanceFrames.printOfRow(row, instrument, BinanceFutures.USD_MARGINED)
                        .map(print -> print.toTrade(Origin.REFILL)));
    }
}
