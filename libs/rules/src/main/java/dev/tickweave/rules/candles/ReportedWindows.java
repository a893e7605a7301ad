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
    /** The span of one entry. An instrument gains one for each width in this time, for as long as it is recorded. */
    private static final long PAGE = 32 * Micros.DAY;

    private record Page(Width width, long startMicros) {
        static Page of(Width width, long timeMicros) {
            return new Page(width, Micros.floor(timeMicros, PAGE));
        }

        int indexOf(long timeMicros) {
            return (int) ((timeMicros - startMicros) / width.micros());
        }

        int windows() {
            return indexOf(startMicros + PAGE);
        }
    }

    private final Journal journal;

    /** The bits stand for the windows that a page lacks, so that a full page takes no room. */
    private final Map<Page, BitSet> lacking = new HashMap<>();

    private final Set<Page> changed = new LinkedHashSet<>();

    public ReportedWindows(Journal journal) {
        this.journal = journal;
        journal.restore(in ->
                lacking.put(new Page(Width.parse("width", in.text()), in.signed()), BitSet.valueOf(in.bytes())));
    }

    /** Whether the window of this width that holds this time was reported. */
    public boolean contains(Width width, long timeMicros) {
        Page page = Page.of(width, timeMicros);
        BitSet bits = lacking.get(page);
        return bits != null && !bits.get(page.indexOf(timeMicros));
    }

    public void add(ReportedCandle candle) {
        Page page = Page.of(candle.width(), candle.startMicros());
        BitSet bits = lacking.get(page);
        if (bits == null) {
            bits = new BitSet();
            bits.set(0, page.windows());
            lacking.put(page, bits);
        }
        bits.clear(page.indexOf(candle.startMicros()));
        changed.add(page);
    }

    public void save() {
        for (Page page : changed) {
            byte[] bits = requireNonNull(lacking.get(page)).toByteArray();
            lacking.put(page, BitSet.valueOf(bits));
            String width = page.width().label();
            journal.put(
                    width + ' ' + page.startMicros(),
                    out -> out.text(width).signed(page.startMicros()).bytes(bits));
        }
        changed.clear();
    }
}
