package dev.tickweave.venues.protocol;

import dev.tickweave.core.table.SourceStatus;
import dev.tickweave.core.table.SourceStatus.State;
import dev.tickweave.core.time.Micros;
import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One source's state, and its notes: the troubles that it works on in spite of. Safe for any thread. */
public final class SourceHealth {
    private static final int MOST_NOTES_SHOWN = 10;

    private final String source;
    private final Clock clock;
    private final Consumer<SourceStatus> changes;
    private final Map<Object, String> notes = new LinkedHashMap<>();
    private State socket = State.CONNECTING;
    private @Nullable String why;
    private State shown = State.CONNECTING;
    private @Nullable String shownDetail;
    private long sinceMicros;
    private @Nullable Long lastEventMicros;
    private @Nullable Long delayMillis;

    /** {@code changes} hears of each new state or detail, and must not block. */
    public SourceHealth(String source, Clock clock, Consumer<SourceStatus> changes) {
        this.source = source;
        this.clock = clock;
        this.changes = changes;
        this.sinceMicros = Micros.now(clock);
    }

    public void up() {
        enter(State.UP, null);
    }

    public void down(String reason) {
        enter(State.DOWN, reason);
    }

    public void stopped() {
        enter(State.STOPPED, null);
    }

    /** Replaces any earlier note on this subject. */
    public synchronized void note(Object subject, String text) {
        notes.put(subject, text);
        show();
    }

    public synchronized void clear(Object subject) {
        if (notes.remove(subject) != null) {
            show();
        }
    }

    public synchronized void event(long timeMicros, long receivedMicros) {
        lastEventMicros = timeMicros;
        delayMillis = (receivedMicros - timeMicros) / Micros.MILLI;
    }

    public synchronized SourceStatus status() {
        return new SourceStatus(
                source, shown, sinceMicros, shownDetail, lastEventMicros, delayMillis, Micros.now(clock));
    }

    /** Tells the present status again, in order with the changes, so that it never overwrites a later one. */
    public synchronized void repeat(Consumer<SourceStatus> listener) {
        listener.accept(status());
    }

    private synchronized void enter(State state, @Nullable String reason) {
        if (socket != State.STOPPED) {
            socket = state;
            why = reason;
            show();
        }
    }

    private void show() {
        State state = socket == State.UP && !notes.isEmpty() ? State.DEGRADED : socket;
        String detail = detail();
        if (state == shown && Objects.equals(detail, shownDetail)) {
            return;
        }
        if (state != shown) {
            sinceMicros = Micros.now(clock);
        }
        shown = state;
        shownDetail = detail;
        changes.accept(status());
    }

    private @Nullable String detail() {
        List<String> all = Stream.concat(Stream.ofNullable(why), notes.values().stream())
                .distinct()
                .toList();
        if (all.size() > MOST_NOTES_SHOWN) {
            return String.join("; ", all.subList(0, MOST_NOTES_SHOWN)) + "; and " + (all.size() - MOST_NOTES_SHOWN)
                    + " more";
        }
        return all.isEmpty() ? null : String.join("; ", all);
    }
}
