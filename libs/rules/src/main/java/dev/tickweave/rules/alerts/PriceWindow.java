package dev.tickweave.rules.alerts;

import dev.tickweave.core.binary.BinaryReader;
import dev.tickweave.core.binary.BinaryWriter;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The lowest and highest price of the last 60 seconds along one run of trade ids, in constant time per trade. */
final class PriceWindow {
    static final long SPAN = 60 * Micros.SECOND;

    /** Venues' times can step back a little between ids. A trade further back than this would see its future. */
    private static final long JITTER = Micros.SECOND;

    /** Keeps a window within one Kafka record. Past it, a price is remembered a little longer than it should be. */
    private static final int MOST_POINTS = 10_000;

    record Point(long timeMicros, BigDecimal price) {}

    /** Oldest first, each dearer than the one before, so the first is the lowest. */
    private final Deque<Point> lows = new ArrayDeque<>();
    /** Oldest first, each cheaper than the one before. */
    private final Deque<Point> highs = new ArrayDeque<>();

    long lastId;
    /** Its key in the journal. Rises with each turn that a window takes, so it also gives their order. */
    long turn;

    /** Moves the window to this tick. False if the tick is out of time order, and so cannot be judged. */
    boolean add(long timeMicros, BigDecimal price) {
        long backwards = lows.isEmpty() ? 0 : lows.getLast().timeMicros() - timeMicros;
        if (backwards > SPAN) {
            lows.clear();
            highs.clear();
        } else if (backwards > JITTER) {
            return false;
        }
        Point point = new Point(timeMicros, price);
        push(lows, point, 1);
        push(highs, point, -1);
        return true;
    }

    Point lowest() {
        return lows.getFirst();
    }

    Point highest() {
        return highs.getFirst();
    }

    PriceWindow copy() {
        PriceWindow copy = new PriceWindow();
        copy.lows.addAll(lows);
        copy.highs.addAll(highs);
        return copy;
    }

    void writeTo(BinaryWriter out) {
        out.signed(lastId).unsigned(turn);
        for (Deque<Point> points : List.of(lows, highs)) {
            out.each(points, point -> out.signed(point.timeMicros()).decimal(point.price()));
        }
    }

    static PriceWindow readFrom(BinaryReader in) {
        PriceWindow window = new PriceWindow();
        window.lastId = in.signed();
        window.turn = in.unsigned();
        for (Deque<Point> points : List.of(window.lows, window.highs)) {
            points.addAll(in.each(() -> new Point(in.signed(), in.decimal())));
        }
        return window;
    }

    private static void push(Deque<Point> points, Point point, int direction) {
        while (!points.isEmpty() && points.getLast().price().compareTo(point.price()) * direction >= 0) {
            points.removeLast();
        }
        if (points.size() >= MOST_POINTS) {
            points.addLast(new Point(point.timeMicros(), points.removeLast().price()));
        } else if (points.isEmpty() || points.getLast().timeMicros() != point.timeMicros()) {
            // A less extreme price of the same instant would leave the window with the one before it.
            points.addLast(point);
        }
        while (points.getFirst().timeMicros() < point.timeMicros() - SPAN) {
            points.removeFirst();
        }
    }
}
