package dev.tickweave.rules.alerts;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.candles.Minute;
import dev.tickweave.rules.joins.Moves;
import dev.tickweave.rules.task.Journal;
import java.math.BigDecimal;
import java.util.Locale;

/** Raises {@code volume_surge} when a whole minute's volume is many times the mean of the whole hour before it. */
public final class VolumeSurges {
    private static final long QUIET = 30 * Micros.MINUTE;
    /** In a thin market one ordinary order is many times the mean, and says nothing. */
    private static final long FEWEST_TRADES = 100;

    private final Alerts alerts;
    private final double factor;
    private final Moves moves;
    private final QuietTime quiet;

    public VolumeSurges(Alerts alerts, double factor, Moves moves, Journal journal) {
        this.alerts = alerts;
        this.factor = factor;
        this.moves = moves;
        this.quiet = new QuietTime(QUIET, journal);
    }

    public void add(Minute minute, boolean live) {
        long start = minute.startMicros();
        long end = start + Micros.MINUTE;
        long trades = minute.lastId() - minute.firstId() + 1;
        double mean = moves.history().volume(start - Micros.HOUR, start) / 60;
        if (trades < FEWEST_TRADES
                || mean <= 0
                || minute.volume() < factor * mean
                || moves.between(start - Micros.HOUR, start) == null
                || !quiet.tryRaise(end)) {
            return;
        }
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
