package dev.tickweave.recordings;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.recordings.text.Text;
import dev.tickweave.venues.Venues;
import dev.tickweave.venues.protocol.Capture;
import dev.tickweave.venues.protocol.FrameReader;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Socket frames and REST rows, read by the parsers that the live feeds use, and the trades that libraries save. */
final class VenueRecords {
    private static final Pattern QUERY_SYMBOL = Pattern.compile("(?:^|&)symbol=([^&]+)");

    private final MarketCapture capture;
    private final List<FrameReader> readers;
    private final LibraryRecords libraries;
    private final ContractRecords contracts;

    /** The reader that took the last value. The next is nearly always its too. */
    private FrameReader likely = json -> false;

    VenueRecords(Text text, MarketCapture capture) {
        this.capture = capture;
        readers = Venues.ALL.stream().map(venue -> venue.frames(capture)).toList();
        contracts = new ContractRecords(capture);
        libraries = new LibraryRecords(text, capture, this::takeVenues);
    }

    /** Takes the value if it is a venue's or a library's, and says whether it was. */
    boolean take(JsonNode json) {
        if (json.has("path") && json.has("body")) {
            return takeReply(json);
        }
        if (libraries.take(json)) {
            return true;
        }
        boolean topicRecord = json.has("symbol")
                && json.has("price")
                && (json.has("timestamp") || json.has("trade_time"))
                && !json.has("ord_type");
        return !topicRecord && (takeVenues(json) || contracts.take(json));
    }

    private boolean takeVenues(JsonNode json) {
        if (likely.read(json)) {
            return true;
        }
        for (FrameReader reader : readers) {
            if (reader.read(json)) {
                likely = reader;
                return true;
            }
        }
        return false;
    }

    /** A REST reply that was saved with its request. */
    private boolean takeReply(JsonNode exchange) {
        Matcher symbol = QUERY_SYMBOL.matcher(exchange.path("query").asText());
        JsonNode body = exchange.path("body");
        capture.from(exchange.path("path").asText());
        return capture.within(symbol.find() ? symbol.group(1) : null, () -> {
            for (JsonNode row : body.isArray() ? body : List.of(body)) {
                if (!takeVenues(row)) {
                    capture.skip(Capture.NO_TRADE);
                }
            }
            return true;
        });
    }
}
