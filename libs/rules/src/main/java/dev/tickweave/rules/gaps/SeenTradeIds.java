package dev.tickweave.rules.gaps;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.market.Trade;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.task.Journal;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The trade ids seen for one instrument, as ranges. Owned by a single stream task. */
public final class SeenTradeIds {
    /** Ids that do not step by one make a range per trade. Past this many, the lowest are forgotten. */
    static final int MOST_RANGES = 20_000;

    /** Partitions that lag make many ranges too, which soon join. So young ones get ten times the room. */
    private static final long YOUNG = 10 * Micros.MINUTE;

    private final Journal rangeJournal;
    private final Journal floorJournal;
    private final NavigableMap<Long, IdRange> ranges = new TreeMap<>();
    private final Set<Long> changed = new HashSet<>();
    private final Set<Long> stored = new HashSet<>();
    private long forgottenThrough = -1;
    private boolean holesChanged = true;
    /** The highest range, once it is among the changed: the next trade nearly always extends it. */
    private @Nullable IdRange growing;

    public SeenTradeIds(Journal journal, long nowMicros) {
        rangeJournal = journal.section("ranges");
        floorJournal = journal.section("floor");
        rangeJournal.restore(in -> {
            IdRange range = IdRange.readFrom(in, nowMicros);
            ranges.put(range.first(), range);
            stored.add(range.first());
        });
        floorJournal.restore(in -> forgottenThrough = in.signed());
    }

    /**
     * The part of this trade that is new: itself, nothing, or what is left of an aggregate once the trades already seen
     * are taken out of it.
     */
    public @Nullable Trade unseenPart(Trade trade) {
        if (growing != null && trade.id() > growing.last()) {
            return trade;
        }
        if (trade.id() <= forgottenThrough) {
            throw Refusal.TOO_LATE.because("trade_id " + trade.id() + " lies before the " + MOST_RANGES
                    + " latest holes, so it cannot be told from a repeat");
        }
        if (covers(trade.id(), trade.lastId())) {
            if (!requireNonNull(ranges.floorEntry(trade.id())).getValue().mayHold(trade.timeMicros())) {
                throw Refusal.CONFLICT.because(
                        "trade_id " + trade.id() + " was already used, by a trade of another time");
            }
            return null;
        }
        List<IdRange> overlapping = overlapping(trade.id(), trade.lastId());
        return overlapping.isEmpty() ? trade : remainder(trade, overlapping);
    }

    /** Records all the ids of a trade that has an {@link #unseenPart}. */
    public void add(Trade trade, long nowMicros) {
        if (growing != null && trade.id() == growing.last() + 1) {
            growing.append(IdRange.Fill.of(trade));
            return;
        }
        long next = trade.id();
        for (long[] seen : bounds(overlapping(trade.id(), trade.lastId()))) {
            insertPart(trade, next, seen[0] - 1, nowMicros);
            next = seen[1] + 1;
        }
        insertPart(trade, next, trade.lastId(), nowMicros);
        IdRange highest = requireNonNull(ranges.lastEntry()).getValue();
        growing = changed.contains(highest.first()) ? highest : null;
    }

    /** Whether every id from {@code first} to {@code last}, inclusive, has been seen. */
    public boolean covers(long first, long last) {
        Map.Entry<Long, IdRange> range = ranges.floorEntry(first);
        return range != null && range.getValue().last() >= last;
    }

    public boolean contains(long id) {
        return covers(id, id);
    }

    public boolean hasAnyBelow(long id) {
        return forgottenThrough >= 0 || (!ranges.isEmpty() && ranges.firstKey() < id);
    }

    public boolean hasAnyAbove(long id) {
        return !ranges.isEmpty()
                && requireNonNull(ranges.lastEntry()).getValue().last() > id;
    }

    public void save(long nowMicros) {
        while (ranges.size() > 10 * MOST_RANGES
                || (ranges.size() > MOST_RANGES
                        && requireNonNull(ranges.higherEntry(ranges.firstKey())).getValue().madeMicros
                                < nowMicros - YOUNG)) {
            IdRange lowest = requireNonNull(ranges.pollFirstEntry()).getValue();
            changed.add(lowest.first());
            forgottenThrough = requireNonNull(ranges.firstKey()) - 1;
            floorJournal.put("", out -> out.signed(forgottenThrough));
        }
        for (Long first : changed) {
            IdRange range = ranges.get(first);
            if (range != null) {
                rangeJournal.put(first, range::trimAndWriteTo);
                stored.add(first);
            } else if (stored.remove(first)) {
                rangeJournal.remove(first);
            }
        }
        changed.clear();
        growing = null;
    }

    Collection<IdRange> ranges() {
        return ranges.values();
    }

    long forgottenThrough() {
        return forgottenThrough;
    }

    /** Whether a hole has opened, narrowed or closed since the last call. */
    boolean takeHolesChanged() {
        boolean result = holesChanged;
        holesChanged = false;
        return result;
    }

    private void insertPart(Trade trade, long first, long last, long nowMicros) {
        if (first > last) {
            return;
        }
        // Zero marks part of an aggregate, whose size alone is not known.
        boolean whole = first == trade.id() && last == trade.lastId();
        IdRange.Fill fill = new IdRange.Fill(
                first, last, trade.timeMicros(), trade.price(), whole ? trade.quantity() : BigDecimal.ZERO);
        Map.Entry<Long, IdRange> before = ranges.floorEntry(first);
        IdRange range;
        if (before != null && before.getValue().last() == first - 1) {
            range = before.getValue();
            range.append(fill);
            holesChanged |= ranges.higherKey(first) != null;
        } else {
            range = new IdRange(fill, Patience.of(trade.origin()), nowMicros);
            ranges.put(first, range);
            holesChanged = true;
        }
        changed.add(range.first());
        IdRange after = ranges.remove(last + 1);
        if (after != null) {
            range.absorb(after);
            changed.add(after.first());
        }
    }

    private List<IdRange> overlapping(long first, long last) {
        Long from = ranges.floorKey(first);
        return ranges.subMap(from == null ? first : from, true, last, true).values().stream()
                .filter(range -> range.last() >= first)
                .toList();
    }

    private static List<long[]> bounds(List<IdRange> ranges) {
        return ranges.stream()
                .map(range -> new long[] {range.first(), range.last()})
                .toList();
    }

    /** The rest of an aggregate, as one trade that starts at its first new id and counts its new ids. */
    private static Trade remainder(Trade aggregate, List<IdRange> overlapping) {
        BigDecimal quantity = aggregate.quantity();
        long count = aggregate.count();
        for (IdRange range : overlapping) {
            long from = Math.max(range.first(), aggregate.id());
            long to = Math.min(range.last(), aggregate.lastId());
            BigDecimal seen = range.quantityOf(from, to);
            if (seen == null || seen.compareTo(quantity) >= 0) {
                throw Refusal.CONFLICT.because("the aggregate of trades " + aggregate.id() + " to " + aggregate.lastId()
                        + " does not agree with trades " + from + " to " + to + ", which were already seen");
            }
            quantity = quantity.subtract(seen);
            count -= to - from + 1;
        }
        IdRange lowest = overlapping.get(0);
        long id = lowest.first() <= aggregate.id() ? lowest.last() + 1 : aggregate.id();
        return new Trade(
                aggregate.instrument(),
                id,
                id + count - 1,
                aggregate.price(),
                quantity,
                aggregate.side(),
                aggregate.timeMicros(),
                aggregate.origin());
    }
}
