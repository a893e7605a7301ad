package dev.tickweave.rules.gaps;

import dev.tickweave.core.binary.BinaryReader;
import dev.tickweave.core.binary.BinaryWriter;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An unbroken run of seen trade ids. */
final class IdRange {
    /** The trades of one aggregate share a price, and lie at most this far apart. */
    private static final long AGGREGATE_SPAN = 100 * Micros.MILLI;

    private static final int MOST_EDGE_TRADES = 4_000;

    /** The size of the trades {@code id} to {@code lastId}. */
    record Fill(long id, long lastId, long timeMicros, BigDecimal price, BigDecimal quantity) {
        static Fill of(Trade trade) {
            return new Fill(trade.id(), trade.lastId(), trade.timeMicros(), trade.price(), trade.quantity());
        }

        boolean mayShareAggregateWith(Fill other) {
            return Math.abs(timeMicros - other.timeMicros) <= AGGREGATE_SPAN && price.compareTo(other.price) == 0;
        }

        void writeTo(BinaryWriter out) {
            out.signed(id)
                    .unsigned(lastId - id)
                    .signed(timeMicros)
                    .decimal(price)
                    .decimal(quantity);
        }

        static Fill readFrom(BinaryReader in) {
            long id = in.signed();
            return new Fill(id, id + in.unsigned(), in.signed(), in.decimal(), in.decimal());
        }
    }

    final long madeMicros;
    private final long patienceMicros;

    private final Fill head;
    private Fill tail;
    private long earliestMicros;
    private long latestMicros;
    /** The trades near either end, which an aggregate that fills the next hole may include again. In no order. */
    private List<Fill> edges;

    IdRange(Fill only, long patienceMicros, long nowMicros) {
        this(only, only, new ArrayList<>(List.of(only)), patienceMicros, nowMicros);
    }

    private IdRange(Fill head, Fill tail, List<Fill> edges, long patienceMicros, long nowMicros) {
        this.head = head;
        this.tail = tail;
        this.earliestMicros = head.timeMicros();
        this.latestMicros = head.timeMicros();
        this.edges = edges;
        this.patienceMicros = patienceMicros;
        this.madeMicros = nowMicros;
    }

    long first() {
        return head.id();
    }

    long last() {
        return tail.lastId();
    }

    long firstMicros() {
        return head.timeMicros();
    }

    long lastMicros() {
        return tail.timeMicros();
    }

    /** Until when the hole up to {@code next} may just be trades out of order. The range that made the hole decides. */
    long holeSettlesMicros(IdRange next) {
        IdRange younger = madeMicros > next.madeMicros ? this : next;
        return younger.madeMicros + younger.patienceMicros;
    }

    /** Whether a trade of this time can be a repeat of one in this range. */
    boolean mayHold(long timeMicros) {
        return timeMicros >= earliestMicros - Micros.MINUTE && timeMicros <= latestMicros + Micros.MINUTE;
    }

    void append(Fill next) {
        tail = next;
        span(next.timeMicros(), next.timeMicros());
        edges.add(next);
    }

    /** Takes over the range that starts right after this one. */
    void absorb(IdRange next) {
        tail = next.tail;
        span(next.earliestMicros, next.latestMicros);
        List<Fill> fewer = edges.size() < next.edges.size() ? edges : next.edges;
        edges = edges.size() < next.edges.size() ? next.edges : edges;
        edges.addAll(fewer);
    }

    /** The total size of the trades {@code from} to {@code to}; null unless each of them is still remembered. */
    @Nullable
    BigDecimal quantityOf(long from, long to) {
        BigDecimal quantity = BigDecimal.ZERO;
        long count = 0;
        for (Fill fill : edges) {
            if (fill.id() >= from && fill.lastId() <= to && fill.quantity().signum() > 0) {
                quantity = quantity.add(fill.quantity());
                count += fill.lastId() - fill.id() + 1;
            }
        }
        return count == to - from + 1 ? quantity : null;
    }

    /** Forgets the trades that no aggregate at an edge can include, then writes the range. */
    void trimAndWriteTo(BinaryWriter out) {
        edges = edges.stream()
                .filter(fill -> (fill.lastId() - first() < MOST_EDGE_TRADES && fill.mayShareAggregateWith(head))
                        || (last() - fill.id() < MOST_EDGE_TRADES && fill.mayShareAggregateWith(tail)))
                .collect(Collectors.toCollection(ArrayList::new));
        head.writeTo(out);
        tail.writeTo(out);
        out.each(edges, fill -> fill.writeTo(out)).unsigned(patienceMicros);
        out.signed(earliestMicros).signed(latestMicros);
    }

    static IdRange readFrom(BinaryReader in, long nowMicros) {
        IdRange range = new IdRange(
                Fill.readFrom(in), Fill.readFrom(in), in.each(() -> Fill.readFrom(in)), in.unsigned(), nowMicros);
        range.span(in.signed(), in.signed());
        return range;
    }

    private void span(long fromMicros, long toMicros) {
        earliestMicros = Math.min(earliestMicros, fromMicros);
        latestMicros = Math.max(latestMicros, toMicros);
    }
}
