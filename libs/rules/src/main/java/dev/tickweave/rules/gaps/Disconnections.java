package dev.tickweave.rules.gaps;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.table.Tables;
import dev.tickweave.rules.task.Journal;
import dev.tickweave.rules.task.Outbox;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The holes in time of one instrument whose ids cannot show a hole: the spells when its feed was down. */
public final class Disconnections {
    private static final String REASON = "The feed was down, and this venue's ids cannot show what was missed.";
    private static final int MOST = 1_000;

    private final Instrument instrument;
    private final Outbox outbox;
    private final Journal journal;

    /** From the last trade before each spell to the first after it. */
    private final NavigableMap<Long, Long> spells = new TreeMap<>();

    public Disconnections(Instrument instrument, Outbox outbox, Journal journal) {
        this.instrument = instrument;
        this.outbox = outbox;
        this.journal = journal;
        journal.restore(in -> spells.put(in.signed(), in.signed()));
    }

    /** Records a spell as a row of {@code gaps}, and says whether it was new. */
    public boolean add(long fromMicros, long toMicros) {
        if (toMicros <= spells.getOrDefault(fromMicros, fromMicros)) {
            return false;
        }
        spells.put(fromMicros, toMicros);
        journal.put(fromMicros, out -> out.signed(fromMicros).signed(toMicros));
        if (spells.size() > MOST) {
            journal.remove(requireNonNull(spells.pollFirstEntry()).getKey());
        }
        // A row's key is its first id. A negative one, made from the time, can be no trade's.
        outbox.row(
                Tables.GAPS,
                instrument.venue(),
                instrument.symbol(),
                -fromMicros,
                -fromMicros,
                "unrecoverable",
                null,
                fromMicros,
                toMicros,
                REASON);
        outbox.count("holes", "status", "unrecoverable");
        return true;
    }

    /** Whether a spell touches {@code [start, end)}. */
    public boolean touch(long startMicros, long endMicros) {
        Map.Entry<Long, Long> spell = spells.lowerEntry(endMicros);
        return spell != null && spell.getValue() > startMicros;
    }
}
