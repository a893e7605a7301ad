package dev.tickweave.venues.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.refusal.RefusedException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The trades of one REST reply, oldest first, and the rows that could not be read. */
public record PageRows(List<Trade> trades, List<Damaged> damaged) {
    public record Damaged(String row, RefusedException cause) {}

    public static PageRows read(JsonNode rows, Function<JsonNode, Optional<Trade>> parser) {
        if (!rows.isArray()) {
            throw VenueException.passing("the reply holds no list of trades");
        }
        List<Trade> trades = new ArrayList<>();
        List<Damaged> damaged = new ArrayList<>();
        for (JsonNode row : rows) {
            try {
                parser.apply(row).ifPresent(trades::add);
            } catch (RefusedException e) {
                damaged.add(new Damaged(row.toString(), e));
            }
        }
        trades.sort(Comparator.comparingLong(Trade::id));
        return new PageRows(trades, damaged);
    }

    public Optional<Trade> latest() {
        return trades.stream().max(Comparator.comparingLong(Trade::lastId));
    }

    /** As the answer to a request for the ids {@code fromId} to {@code lastId}. */
    public TradeHistory.Page page(long fromId, long lastId) {
        return new TradeHistory.Page(
                trades.stream()
                        .filter(trade -> trade.lastId() >= fromId && trade.id() <= lastId)
                        .toList(),
                latest().map(Trade::lastId).orElse(fromId - 1),
                lastId,
                damaged);
    }
}
