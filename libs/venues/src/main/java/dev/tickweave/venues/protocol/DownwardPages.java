package dev.tickweave.venues.protocol;

import dev.tickweave.core.market.Trade;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/** Pages for a venue that serves trades from new to old: a hole is taken in windows, each read downward. */
public record DownwardPages(int pageSize, Request request) implements TradeHistory.Pages {
    public interface Request {
        /** The latest trades below this id. */
        PageRows below(long id, long limit) throws InterruptedException;
    }

    @Override
    public TradeHistory.Page next(long fromId, long lastId) throws InterruptedException {
        long toId = Math.min(lastId, fromId + pageSize - 1);
        NavigableMap<Long, Trade> found = new TreeMap<>();
        Map<String, PageRows.Damaged> damaged = new LinkedHashMap<>();
        for (long below = toId + 1; below > fromId; below = found.firstKey()) {
            PageRows rows = request.below(below, below - fromId);
            rows.trades().forEach(trade -> found.put(trade.id(), trade));
            rows.damaged().forEach(row -> damaged.put(row.row(), row));
            if (found.lowerKey(below) == null) {
                break;
            }
        }
        return new TradeHistory.Page(
                List.copyOf(found.subMap(fromId, true, toId, true).values()),
                Objects.requireNonNullElse(found.floorKey(toId), fromId - 1),
                toId,
                List.copyOf(damaged.values()));
    }
}
