package dev.tickweave.rules.alerts;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Tick;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.task.Journal;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/**
 * Raises {@code price_spike} for one instrument.
 *
 * <p>Live trades, a refill and a replay each run along their own ids, so each gets a window of its own. A run that
 * starts after a hole begins with a copy of the window before the hole, and leaves the original for the refill.
 */
public final class PriceSpikes {
    private static final long QUIET = 5 * Micros.MINUTE;
    private static final int MOST_WINDOWS = 8;

    private final Alerts alerts;
    private final BigDecimal threshold;
    private final BigDecimal upFactor;
    private final BigDecimal downFactor;
    private final QuietTime quietUp;
    private final QuietTime quietDown;
    private final Journal journal;
    /** Most recently used last. */
    private final List<PriceWindow> windows = new ArrayList<>();

    private long savedTurn;
    private boolean latestChanged;

    public PriceSpikes(Alerts alerts, BigDecimal threshold, Journal journal) {
        this.alerts = alerts;
        this.threshold = threshold;
        this.upFactor = BigDecimal.ONE.add(threshold);
        this.downFactor = BigDecimal.ONE.subtract(threshold);
        this.quietUp = new QuietTime(QUIET, journal.section("up"));
        this.quietDown = new QuietTime(QUIET, journal.section("down"));
        this.journal = journal.section("windows");
        this.journal.restore(in -> windows.add(PriceWindow.readFrom(in)));
        windows.sort(Comparator.comparingLong(window -> window.turn));
        savedTurn = latestTurn();
    }

    /** Takes a tick of an instrument that is {@code numbered} if its ids step by one. */
    public void add(Tick tick, boolean numbered, boolean live) {
        PriceWindow window;
        if (tick instanceof Trade trade && numbered) {
            window = windowBefore(trade.id());
            window.lastId = trade.lastId();
        } else {
            // With no run of ids to follow, all share one window.
            window = windowBefore(1);
        }
        latestChanged = true;
        BigDecimal price = tick.price();
        if ((tick instanceof Trade print && !print.priced()) || !window.add(tick.timeMicros(), price)) {
            return;
        }
        if (price.compareTo(window.lowest().price().multiply(upFactor)) >= 0 && quietUp.tryRaise(tick.timeMicros())) {
            raise(tick, window.lowest(), "up", live);
        }
        if (price.compareTo(window.highest().price().multiply(downFactor)) <= 0
                && quietDown.tryRaise(tick.timeMicros())) {
            raise(tick, window.highest(), "down", live);
        }
    }

    /** Only the window that was latest at the last save, and those that took a turn since, can have changed. */
    public void save() {
        for (PriceWindow window : windows) {
            if (latestChanged && window.turn >= savedTurn) {
                journal.put(window.turn, window::writeTo);
            }
        }
        savedTurn = latestTurn();
        latestChanged = false;
    }

    private long latestTurn() {
        return windows.isEmpty() ? 0 : windows.get(windows.size() - 1).turn;
    }

    private void drop(PriceWindow window) {
        if (windows.remove(window) && window.turn <= savedTurn) {
            journal.remove(window.turn);
        }
    }

    private PriceWindow windowBefore(long id) {
        if (!windows.isEmpty() && windows.get(windows.size() - 1).lastId == id - 1) {
            return windows.get(windows.size() - 1);
        }
        PriceWindow window = windows.stream()
                .filter(candidate -> candidate.lastId < id)
                .max(Comparator.comparingLong(candidate -> candidate.lastId))
                .orElseGet(PriceWindow::new);
        long turn = latestTurn() + 1;
        if (window.lastId == id - 1) {
            drop(window);
        } else {
            window = window.copy();
        }
        window.turn = turn;
        windows.add(window);
        if (windows.size() > MOST_WINDOWS) {
            drop(windows.get(0));
        }
        return window;
    }

    private void raise(Tick tick, PriceWindow.Point from, String direction, boolean live) {
        double move = tick.price()
                .subtract(from.price())
                .divide(from.price(), MathContext.DECIMAL64)
                .doubleValue();
        ObjectNode figures = Json.object()
                .put("direction", direction)
                .put("from_price", from.price())
                .put("from_time", Micros.toIso(from.timeMicros()))
                .put("to_price", tick.price())
                .put("to_time", Micros.toIso(tick.timeMicros()));
        long position = tick.timeMicros();
        if (tick instanceof Trade trade) {
            position = trade.id();
            figures.put("trade_id", trade.id());
        }
        String summary = String.format(
                Locale.ROOT,
                "%s %.2f%% in %.1f s, from %s to %s",
                move > 0 ? "rose" : "fell",
                Math.abs(move) * 100,
                (double) (tick.timeMicros() - from.timeMicros()) / Micros.SECOND,
                Decimals.toPlain(from.price()),
                Decimals.toPlain(tick.price()));
        alerts.raise(
                new Alerts.Event(
                        "price_spike",
                        direction + position,
                        tick.timeMicros(),
                        tick.price(),
                        threshold.doubleValue(),
                        move,
                        summary,
                        figures),
                live);
    }
}
