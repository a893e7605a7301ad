package dev.tickweave.venues.backfill;

import dev.tickweave.core.signal.FundingSettled;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Gathers the settlements of a span from a venue that gives them newest first, a page at a time. */
public final class FundingPages {
    public interface Request {
        /** The latest settlements before this time. */
        List<FundingSettled> before(long timeMicros) throws InterruptedException;
    }

    private FundingPages() {}

    public static List<FundingSettled> between(long fromMicros, long toMicros, Request request)
            throws InterruptedException {
        NavigableMap<Long, FundingSettled> found = new TreeMap<>();
        for (long before = toMicros; before > fromMicros; before = found.firstKey()) {
            request.before(before).forEach(settled -> found.put(settled.timeMicros(), settled));
            if (found.lowerKey(before) == null) {
                break;
            }
        }
        return List.copyOf(found.subMap(fromMicros, toMicros).values());
    }
}
