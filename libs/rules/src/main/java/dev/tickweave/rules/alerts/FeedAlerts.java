package dev.tickweave.rules.alerts;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.signal.Hole;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.candles.Minute;
import dev.tickweave.rules.candles.MinuteHistory;
import dev.tickweave.rules.task.Journal;
import java.math.BigDecimal;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Raises {@code feed_gap} and {@code feed_silent} for one instrument. */
public final class FeedAlerts {
    /** Every hole gets its alert, but a flapping feed notifies once in this long. */
    private static final long NOTIFY_EVERY = 5 * Micros.MINUTE;

    private final Alerts alerts;
    private final long silenceSeconds;
    private final MinuteHistory history;
    private final QuietTime gapNotices;
    private final QuietTime silences;

    public FeedAlerts(Alerts alerts, Duration silenceLimit, MinuteHistory history, Journal journal) {
        this.alerts = alerts;
        this.silenceSeconds = silenceLimit.toSeconds();
        this.history = history;
        this.gapNotices = new QuietTime(NOTIFY_EVERY, journal.section("gaps"));
        this.silences = new QuietTime(1, journal.section("silences"));
    }

    public void add(Hole hole, boolean live) {
        ObjectNode figures = Json.object()
                .put("first_id", hole.firstId())
                .put("last_id", hole.lastId())
                .put("from_time", Micros.toIso(hole.startMicros()))
                .put("to_time", Micros.toIso(hole.endMicros()));
        String summary = "is missing " + hole.size() + (hole.size() == 1 ? " trade" : " trades");
        alerts.raise(
                new Alerts.Event(
                        "feed_gap",
                        hole.firstId(),
                        hole.endMicros(),
                        priceAt(hole.endMicros()),
                        1,
                        hole.size(),
                        summary,
                        figures),
                live && gapNotices.tryRaise(hole.endMicros()));
    }

    /** A hole in time, on a feed whose ids cannot say how many trades it holds. */
    public void addDisconnection(long fromMicros, long toMicros, boolean live) {
        long seconds = (toMicros - fromMicros) / Micros.SECOND;
        ObjectNode figures =
                Json.object().put("from_time", Micros.toIso(fromMicros)).put("to_time", Micros.toIso(toMicros));
        String summary = "may be missing " + seconds + " s of trades, as its feed was down";
        alerts.raise(
                new Alerts.Event(
                        "feed_gap", -fromMicros, toMicros, priceAt(toMicros), 0, (double) seconds, summary, figures),
                live && gapNotices.tryRaise(toMicros));
    }

    public void add(Signal.Silent silence) {
        if (!silences.tryRaise(silence.sinceMicros())) {
            return;
        }
        long seconds = (silence.timeMicros() - silence.sinceMicros()) / Micros.SECOND;
        ObjectNode figures = Json.object()
                .put("from_time", Micros.toIso(silence.sinceMicros()))
                .put("to_time", Micros.toIso(silence.timeMicros()));
        alerts.raise(
                new Alerts.Event(
                        "feed_silent",
                        silence.sinceMicros(),
                        silence.timeMicros(),
                        priceAt(silence.timeMicros()),
                        (double) silenceSeconds,
                        (double) seconds,
                        "has had no word from its feed for " + seconds + " s",
                        figures),
                true);
    }

    /** The close of the last minute that had ended by then. */
    private @Nullable BigDecimal priceAt(long timeMicros) {
        Minute minute = history.lastBefore(Micros.floor(timeMicros, Micros.MINUTE));
        return minute == null ? null : BigDecimal.valueOf(minute.close());
    }
}
