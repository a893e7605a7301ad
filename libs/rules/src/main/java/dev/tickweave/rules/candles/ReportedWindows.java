package dev.tickweave.rules.candles;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.task.Journal;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** Which of one instrument's windows the venue has reported: a bit for each. Owned by a single stream task. */
public final class ReportedWindows {
    private record Day(Width width, long startMicros) {
        static Day of(Width width, long timeMicros) {
            return new Day(width, Micros.floor(timeMicros, Micros.DAY));
        }

        int indexOf(long timeMicros) {
            return (int) ((timeMicros - startMicros) / width.micros());
        }

        int windows() {
            return indexOf(startMicros + Micros.DAY);
        }
    }

    private final Journal journal;

    /** The bits stand for the windows that a day lacks, so that a full day takes no room. */
    private final Map<Day, BitSet> lacking = new HashMap<>();

    private final Set<Day> changed = new LinkedHashSet<>();

    public ReportedWindows(Journal journal) {
        this.journal = journal;
        journal.restore(in ->
                lacking.put(new Day(Width.parse("width", in.text()), in.signed()), BitSet.valueOf(in.bytes())));
    }

    /** Whether the window of this width that holds this time was reported. */
    public boolean contains(Width width, long timeMicros) {
        Day day = Day.of(width, timeMicros);
        BitSet bits = lacking.get(day);
        return bits != null && !bits.get(day.indexOf(timeMicros));
    }

    public void add(ReportedCandle candle) {
        Day day = Day.of(candle.width(), candle.startMicros());
        BitSet bits = lacking.get(day);
        if (bits == null) {
            bits = new BitSet();
            bits.set(0, day.windows());
            lacking.put(day, bits);
        }
        bits.clear(day.indexOf(candle.startMicros()));
        changed.add(day);
    }

    public void save() {
        for (Day day : changed) {
            byte[] bits = requireNonNull(lacking.get(day)).toByteArray();
            lacking.put(day, BitSet.valueOf(bits));
            String width = day.width().label();
            journal.put(
                    width + ' ' + day.startMicros(),
                    out -> out.text(width).signed(day.startMicros()).bytes(bits));
        }
        changed.clear();
    }
}
