package dev.tickweave.rules.candles;

import dev.tickweave.rules.task.Journal;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The spans of time whose candles are final and no longer held. A new tick there could only corrupt its row. */
final class SealedTime {
    private record Span(long startMicros, long endMicros, long firstId, long lastId) {}

    private final Journal journal;
    private final NavigableMap<Long, Span> spans = new TreeMap<>();

    SealedTime(Journal journal) {
        this.journal = journal;
        journal.restore(in -> {
            Span span = new Span(in.signed(), in.signed(), in.signed(), in.signed());
            spans.put(span.startMicros(), span);
        });
    }

    boolean contains(long timeMicros) {
        Map.Entry<Long, Span> span = spans.floorEntry(timeMicros);
        return span != null && timeMicros < span.getValue().endMicros();
    }

    /** The end of the last span that starts by this time, or {@link Long#MIN_VALUE}. */
    long endBefore(long timeMicros) {
        Map.Entry<Long, Span> span = spans.floorEntry(timeMicros);
        return span == null ? Long.MIN_VALUE : span.getValue().endMicros();
    }

    /** Spans whose ids meet are joined: the time between them is proved empty. */
    void seal(long startMicros, long endMicros, long firstId, long lastId) {
        Span span = new Span(startMicros, endMicros, firstId, lastId);
        Map.Entry<Long, Span> before = spans.floorEntry(startMicros);
        if (before != null && meet(before.getValue(), span)) {
            span = joined(before.getValue(), span);
        }
        Map.Entry<Long, Span> after = spans.higherEntry(span.startMicros());
        if (after != null && meet(span, after.getValue())) {
            span = joined(span, after.getValue());
            spans.remove(after.getKey());
            journal.remove(after.getKey());
        }
        Span sealed = span;
        spans.put(sealed.startMicros(), sealed);
        journal.put(
                sealed.startMicros(),
                out -> out.signed(sealed.startMicros())
                        .signed(sealed.endMicros())
                        .signed(sealed.firstId())
                        .signed(sealed.lastId()));
    }

    private static boolean meet(Span earlier, Span later) {
        return earlier.endMicros() >= later.startMicros() || earlier.lastId() + 1 == later.firstId();
    }

    private static Span joined(Span earlier, Span later) {
        Span last = later.endMicros() >= earlier.endMicros() ? later : earlier;
        return new Span(earlier.startMicros(), last.endMicros(), earlier.firstId(), last.lastId());
    }
}
