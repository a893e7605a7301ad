package dev.tickweave.rules.gaps;

import dev.tickweave.core.market.Trade;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.task.Journal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The trades seen for one instrument whose ids skip or are opaque, and so cannot be kept as ranges. The minutes that
 * were last written keep every id. Of the others only the spans of time are kept, inside which any trade is taken for a
 * repeat. Owned by a single stream task.
 */
public final class SkippingTradeIds {
    static final int MOST_IDS = 65_536;
    private static final int MOST_MINUTES = 2_880;

    /** However busy they are, these are kept, for a socket's overlap with the one before it. */
    private static final int FEWEST_MINUTES = 3;

    /** A commit writes only the entries that have grown. */
    private static final int IDS_PER_ENTRY = 256;

    /** Spans closer than this are joined, which keeps a thin market to a few of them a day. */
    private static final long SHORTEST_BREAK = 10 * Micros.MINUTE;

    private static final class MinuteIds {
        final long startMicros;
        final IdTable ids = new IdTable();
        long earliestMicros = Long.MAX_VALUE;
        long latestMicros = Long.MIN_VALUE;
        int saved;

        MinuteIds(long startMicros) {
            this.startMicros = startMicros;
        }

        void span(long fromMicros, long toMicros) {
            earliestMicros = Math.min(earliestMicros, fromMicros);
            latestMicros = Math.max(latestMicros, toMicros);
        }
    }

    private record Chunk(long earliestMicros, long latestMicros, int offset, List<Long> ids) {}

    private final Journal idJournal;
    private final Journal spanJournal;
    private final NavigableMap<Long, MinuteIds> minutes = new TreeMap<>();

    /** Least recently written first. */
    private final Set<MinuteIds> byUse = new LinkedHashSet<>();

    private final Set<MinuteIds> changed = new LinkedHashSet<>();

    /** From the time of the first trade of each forgotten span to that of its last. */
    private final NavigableMap<Long, Long> spans = new TreeMap<>();

    private @Nullable MinuteIds current;
    private long heldIds;

    public SkippingTradeIds(Journal journal) {
        idJournal = journal.section("minutes");
        spanJournal = journal.section("spans");
        spanJournal.restore(in -> spans.put(in.signed(), in.signed()));
        List<Chunk> chunks = new ArrayList<>();
        idJournal.restore(in -> chunks.add(new Chunk(in.signed(), in.signed(), in.count(), in.each(in::signed))));
        chunks.sort(Comparator.comparingInt(Chunk::offset));
        for (Chunk chunk : chunks) {
            MinuteIds minute =
                    minutes.computeIfAbsent(Micros.floor(chunk.earliestMicros(), Micros.MINUTE), MinuteIds::new);
            minute.span(chunk.earliestMicros(), chunk.latestMicros());
            for (long delta = 0, i = 0; i < chunk.ids().size(); i++) {
                delta += chunk.ids().get((int) i);
                minute.ids.add(delta);
            }
            minute.saved = minute.ids.size();
            heldIds += chunk.ids().size();
        }
        byUse.addAll(minutes.values());
    }

    public boolean isNew(Trade trade) {
        MinuteIds minute = minuteOf(trade.timeMicros());
        if (minute != null && minute.ids.contains(trade.id())) {
            return false;
        }
        Map.Entry<Long, Long> span = spans.floorEntry(trade.timeMicros());
        return span == null || trade.timeMicros() > span.getValue();
    }

    /** Records a trade that {@link #isNew}. */
    public void add(Trade trade) {
        long time = trade.timeMicros();
        MinuteIds minute = minuteOf(time);
        if (minute == null) {
            minute = new MinuteIds(Micros.floor(time, Micros.MINUTE));
            minutes.put(minute.startMicros, minute);
        }
        if (current == null || current.startMicros != minute.startMicros) {
            current = minute;
            changed.add(minute);
            byUse.remove(minute);
            byUse.add(minute);
        }
        minute.ids.add(trade.id());
        minute.span(time, time);
        heldIds++;
    }

    /** The time of a trade before this one: the last, unless its minute has later trades too. */
    public OptionalLong lastBefore(long timeMicros) {
        return minutes.headMap(timeMicros, true).descendingMap().values().stream()
                .filter(minute -> minute.earliestMicros < timeMicros)
                .limit(1)
                .mapToLong(minute -> minute.latestMicros < timeMicros ? minute.latestMicros : minute.earliestMicros)
                .findFirst();
    }

    public void save() {
        while (byUse.size() > MOST_MINUTES || (heldIds > MOST_IDS && byUse.size() > FEWEST_MINUTES)) {
            forget(byUse.iterator().next());
        }
        for (MinuteIds minute : changed) {
            for (int from = minute.saved / IDS_PER_ENTRY * IDS_PER_ENTRY;
                    from < minute.ids.size();
                    from += IDS_PER_ENTRY) {
                write(minute, from, Math.min(minute.ids.size(), from + IDS_PER_ENTRY));
            }
            minute.saved = minute.ids.size();
        }
        changed.clear();
        current = null;
    }

    private @Nullable MinuteIds minuteOf(long timeMicros) {
        long start = Micros.floor(timeMicros, Micros.MINUTE);
        return current != null && current.startMicros == start ? current : minutes.get(start);
    }

    private void write(MinuteIds minute, int from, int to) {
        idJournal.put(minute.startMicros + "+" + from, out -> {
            out.signed(minute.earliestMicros)
                    .signed(minute.latestMicros)
                    .unsigned(from)
                    .unsigned(to - from);
            for (int i = from; i < to; i++) {
                out.signed(minute.ids.get(i) - (i == from ? 0 : minute.ids.get(i - 1)));
            }
        });
    }

    private void forget(MinuteIds minute) {
        minutes.remove(minute.startMicros);
        byUse.remove(minute);
        changed.remove(minute);
        heldIds -= minute.ids.size();
        for (int from = 0; from < minute.saved; from += IDS_PER_ENTRY) {
            idJournal.remove(minute.startMicros + "+" + from);
        }
        long first = minute.earliestMicros;
        long last = minute.latestMicros;
        for (Map.Entry<Long, Long> near = spans.floorEntry(last + SHORTEST_BREAK);
                near != null && near.getValue() >= first - SHORTEST_BREAK;
                near = spans.floorEntry(last + SHORTEST_BREAK)) {
            first = Math.min(first, near.getKey());
            last = Math.max(last, near.getValue());
            spans.remove(near.getKey());
            spanJournal.remove(near.getKey());
        }
        long from = first;
        long to = last;
        spans.put(from, to);
        spanJournal.put(from, out -> out.signed(from).signed(to));
    }
}
