package dev.tickweave.venues.binance;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.venues.protocol.Capture;
import dev.tickweave.venues.protocol.FrameReader;
import dev.tickweave.venues.protocol.Venue;
import java.util.stream.Stream;

/** Binance's frames and REST rows in one file. Spot and futures use the same symbols, so each value is asked which it is. */
final class BinanceCapture implements FrameReader {
    private final Capture capture;
    private final BinanceContracts contracts;
    private final Venue spot;

    BinanceCapture(Capture capture) {
        this.capture = capture;
        this.contracts = new BinanceContracts(capture);
        this.spot = capture.venue(Binance.SPOT);
    }

    /** The futures market that has this symbol. */
    static Venue futures(Capture capture, String symbol) {
        return capture.venue(
                BinanceFutures.isCoinMargined(symbol) ? BinanceFutures.COIN_MARGINED : BinanceFutures.USD_MARGINED);
    }

    @Override
    public boolean read(JsonNode json) {
        if (json.has("stream") || json.has("e") || json.has("lastUpdateId") || (json.has("s") && json.size() > 4)) {
            capture.format("Binance frames");
            JsonNode payload = BinanceFrames.payload(json);
            if (payload.isArray()) {
                payload.forEach(this::readEvent);
            } else {
                readEvent(payload);
            }
        } else if (isRow(json)) {
            capture.format("Binance REST trades");
            String symbol = json.has("symbol") ? json.path("symbol").asText() : capture.symbol();
            Venue market = marketOf(json, symbol);
            BinanceFrames.printOfRow(json, market.instrument(symbol), market)
                    .ifPresentOrElse(capture::print, () -> capture.skip(Capture.VOIDED));
        } else if (contracts.readRow(json, this::contract)) {
            capture.format("Binance futures REST replies");
        } else if (json.has("fundingIntervalHours")) {
            capture.skip(Capture.NO_TRADE);
        } else {
            return false;
        }
        return true;
    }

    private void readEvent(JsonNode event) {
        if (!contracts.readEvent(event, this::contract)) {
            BinanceFrames.print(event, marketOf(event, event.path("s").asText()))
                    .ifPresentOrElse(capture::print, () -> capture.skip(Capture.NO_TRADE));
        }
    }

    private Instrument contract(String symbol) {
        return futures(capture, symbol).instrument(symbol);
    }

    /** Only spot has the best-match flag, which it always sends; a whole aggregate without it is a future's. */
    private Venue marketOf(JsonNode trade, String symbol) {
        if (trade.has("M") || trade.has("isBestMatch")) {
            return spot;
        }
        boolean futures = trade.has("X")
                || trade.has("nq")
                || trade.has("st")
                || (trade.has("a") && trade.has("f") && trade.has("E"))
                || BinanceFutures.isCoinMargined(symbol)
                || capture.suggests("fstream", "dstream", "/fapi/", "/dapi/", ":USD");
        return futures ? futures(capture, symbol) : spot;
    }

    /** A row with a field missing is still taken for one, so that it is refused and not passed over. */
    private static boolean isRow(JsonNode json) {
        return Stream.of("a", "p", "q", "f", "l", "T").filter(json::has).count() >= 4
                || Stream.of("id", "price", "qty", "time", "isBuyerMaker")
                                .filter(json::has)
                                .count()
                        >= 4;
    }
}
