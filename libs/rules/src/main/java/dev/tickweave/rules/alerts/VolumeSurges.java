package dev.tickweave.rules.alerts;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.candles.Minute;
import dev.tickweave.rules.joins.Moves;
import dev.tickweave.rules.task.Journal;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.LongPredicate;

/**
 * Raises {@code volume_surge} when a whole minute's volume is many times the mean of the whole hour before it. A minute
 * whose hour has a hole waits, and is judged when the hole is filled.
 */
public final class VolumeSurges {
    private static final long QUIET = 30 * Micros.MINUTE;
    /** In a thin market one ordinary order is many times the mean, and says nothing. */
    private static final long FEWEST_TRADES = 100;

    private static final int MOST_WAITING = 60;

    private final Alerts alerts;
    private final double factor;
    private final Moves moves;
    private final QuietTime quiet;
    private final Journal waitingJournal;
    /** By start. Filling a hole can only raise the mean, so these are the only minutes that it can make a surge. */
    private final NavigableMap<Long, Minute> waiting = new TreeMap<>();

    public VolumeSurges(Alerts alerts, double factor, Moves moves, Journal journal, Journal waitingJournal) {
        this.alerts = alerts;
        this.factor = factor;
        this.moves = moves;
        this.quiet = new QuietTime(QUIET, journal);
        this.waitingJournal = waitingJournal;
        waitingJournal.restore(
                in -> in.each(() -> Minute.readFrom(in)).forEach(minute -> waiting.put(minute.startMicros(), minute)));
    }

    /** Takes the minutes that have just been proved whole, and a test of whether one that starts at a time is live. */
    public void add(List<Minute> proved, LongPredicate live) {
        if (proved.isEmpty()) {
            return;
        }
        List<Minute> before = List.copyOf(waiting.values());
        proved.forEach(minute -> waiting.put(minute.startMicros(), minute));
        for (Minute minute : List.copyOf(waiting.values())) {
            if (judge(minute, live.test(minute.startMicros()))) {
                waiting.remove(minute.startMicros());
            }
        }
        while (waiting.size() > MOST_WAITING) {
            waiting.pollFirstEntry();
        }
        if (!before.equals(List.copyOf(waiting.values()))) {
            waitingJournal.put("", out -> out.each(waiting.values(), minute -> minute.writeTo(out)));
        }
    }

    /** Says whether the minute could be judged. */
    private boolean judge(Minute minute, boolean live) {
        long start = minute.startMicros();
        long trades = minute.lastId() - minute.firstId() + 1;
        if (trades < FEWEST_TRADES) {
            return true;
        }
        double mean = moves.history().volume(start - Micros.HOUR, start) / 60;
        if (minute.volume() < factor * mean) {
            return true;
        }
        if (moves.between(start - Micros.HOUR, start) == null) {
            return false;
        }
        if (mean > 0 && quiet.tryRaise(start + Micros.MINUTE)) {
            raise(minute, trades, mean, live);
        }
        return true;
    }

    private void raise(Minute minute, long trades, double mean, boolean live) {
        long start = minute.startMicros();
        long end = start + Micros.MINUTE;
        double ratio = minute.volume() / mean;
        ObjectNode figures = Json.object()
                .put("window_start", Micros.toIso(start))
                .put("window_end", Micros.toIso(end))
                .put("volume", minute.volume())
                .put("trade_count", trades)
                .put("trailing_mean_volume", mean);
        String summary = String.format(Locale.ROOT, "traded %.1f times its usual volume in a minute", ratio);
        alerts.raise(
                new Alerts.Event(
                        "volume_surge",
                        start,
                        end,
                        BigDecimal.valueOf(minute.close()),
                        factor,
                        ratio,
                        summary,
                        figures),
                live);
    }
}
