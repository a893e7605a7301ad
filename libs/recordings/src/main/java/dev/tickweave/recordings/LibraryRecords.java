package dev.tickweave.recordings;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.SymbolName;
import dev.tickweave.core.market.TradeId;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.recordings.text.Numbers;
import dev.tickweave.recordings.text.Text;
import dev.tickweave.venues.Venues;
import dev.tickweave.venues.binance.Binance;
import dev.tickweave.venues.protocol.Occurrences;
import dev.tickweave.venues.protocol.Print;
import dev.tickweave.venues.protocol.Venue;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Trades as ccxt, cryptofeed and freqtrade save them. Each has a spelling of its own for symbols, and leaves sizes in contracts. */
final class LibraryRecords {
    private static final List<String> FREQTRADE = List.of("timestamp", "id", "type", "side", "price", "amount", "cost");
    private static final Pattern FREQTRADE_NAME =
            Pattern.compile("(?s).*?([A-Z0-9]+)_([A-Z0-9]+)(?:_([A-Z0-9]+))?-trades\\.[^/\\\\]*");
    private static final Pattern FREQTRADE_FOLDER =
            Pattern.compile("data[/\\\\]([a-z]+)[/\\\\](?:futures[/\\\\])?[^/\\\\]+$");

    private final Text text;
    private final MarketCapture capture;
    private final Predicate<JsonNode> venueRows;
    private final Occurrences occurrences = new Occurrences();
    private final Map<List<String>, Market> markets = new HashMap<>();

    private record Market(Venue venue, Instrument instrument) {}

    LibraryRecords(Text text, MarketCapture capture, Predicate<JsonNode> venueRows) {
        this.text = text;
        this.capture = capture;
        this.venueRows = venueRows;
    }

    /** Takes the value if it is such a trade, and says whether it was. */
    boolean take(JsonNode json) {
        if (json.isArray()
                && json.size() == FREQTRADE.size()
                && json.path(3).asText().matches("buy|sell")) {
            takeFreqtrade(Fields.ofRow(json, FREQTRADE));
        } else if (!json.has("amount")
                || !json.has("price")
                || !json.has("timestamp")
                || json.has("quantity")
                || json.has("trade_seq")) {
            return false;
        } else if (json.has("receipt_timestamp")) {
            takeCryptofeed(new Fields(json));
        } else {
            takeCcxt(new Fields(json));
        }
        return true;
    }

    /** ccxt's own id is that of an aggregate on Binance, so the venue's record under {@code info} comes first. */
    private void takeCcxt(Fields trade) {
        String symbol = trade.optionalText("symbol");
        String named = trade.has("venue") ? trade.text("venue") : trade.optionalText("exchange");
        JsonNode info = trade.object().path("info");
        capture.format("ccxt trades");
        if (!info.isEmpty() && capture.within(symbol, () -> venueRows.test(info))) {
            return;
        }
        if (!info.isEmpty() && named == null && capture.givenVenue().isEmpty()) {
            throw Refusal.BAD_VALUE.because("info does not show which venue this ccxt trade is from; add --venue");
        }
        Market market = market(capture.venueOr(named), symbol == null ? capture.symbol() : symbol);
        take(trade, market, named != null && !market.instrument().venue().equals(Instrument.DEFAULT_VENUE));
    }

    private void takeCryptofeed(Fields trade) {
        capture.format("cryptofeed trades");
        take(trade, market(capture.venueOr(trade.optionalText("exchange")), trade.text("symbol")), true);
    }

    /** Only the file's name gives the pair, and only its folder the venue. */
    private void takeFreqtrade(Fields trade) {
        capture.format("freqtrade trades");
        take(trade, markets.computeIfAbsent(List.of(), any -> freqtradeMarket()), false);
    }

    private Market freqtradeMarket() {
        Matcher folder = FREQTRADE_FOLDER.matcher(text.name());
        Venue venue = capture.givenVenue()
                .or(() -> folder.find() ? Venues.find(folder.group(1)) : Optional.empty())
                .orElse(Binance.SPOT);
        Matcher pair = FREQTRADE_NAME.matcher(text.name());
        if (capture.hasGivenSymbol() || !pair.matches()) {
            return marketOf(venue, capture.symbol());
        }
        return marketOf(
                venue, pair.group(1) + '/' + pair.group(2) + (pair.group(3) == null ? "" : ':' + pair.group(3)));
    }

    private Market market(Venue exchange, String symbol) {
        return markets.computeIfAbsent(List.of(exchange.name(), symbol), any -> marketOf(exchange, symbol));
    }

    /** A symbol in the venue's own spelling does not show which of its markets is meant. */
    private static Market marketOf(Venue exchange, String symbol) {
        Venue venue =
                symbol.contains("/") || symbol.contains("-") ? exchange.marketOf(SymbolName.of(symbol)) : exchange;
        return new Market(venue, venue.instrument(symbol));
    }

    /** @param named whether the record itself names its venue, which then vouches for what its id is */
    private void take(Fields trade, Market market, boolean named) {
        Instrument instrument = market.instrument();
        BigDecimal price = trade.decimal("price");
        BigDecimal amount = trade.decimal("amount");
        Side side = trade.has("side") ? Side.parse(trade.text("side")) : null;
        long time = trade.timeMicros("timestamp");
        String text = trade.optionalText(trade.has("trade_id") ? "trade_id" : "id");
        TradeId id;
        if (text == null) {
            id = occurrences.idOf(instrument, time, price, amount, side);
        } else if (named || !instrument.venue().equals(Instrument.DEFAULT_VENUE)) {
            id = market.venue().libraryId(text, time);
        } else {
            id = Numbers.isNumber(text) ? TradeId.parse(IdKind.CONSECUTIVE, "id", text) : TradeId.opaque(text);
        }
        capture.print(new Print(instrument, id, price, amount, side, time));
    }
}
