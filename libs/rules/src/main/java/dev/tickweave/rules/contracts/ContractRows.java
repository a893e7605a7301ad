package dev.tickweave.rules.contracts;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.signal.DerivativeValues;
import dev.tickweave.core.signal.FundingSettled;
import dev.tickweave.core.signal.InstrumentListed;
import dev.tickweave.core.signal.Liquidation;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.signal.SignalJson;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.task.Journal;
import dev.tickweave.rules.task.Outbox;
import dev.tickweave.venues.Venues;
import java.util.LinkedHashSet;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Writes one instrument's rows of {@code instruments}, {@code derivatives}, {@code funding} and {@code liquidations}.
 * Their keys come from the data and a later row replaces an earlier, so a signal that comes twice changes nothing. Owned
 * by a single stream task.
 */
public final class ContractRows {
    /** A value stands this long for one that the venue has not given since. Open interest may come every five minutes. */
    private static final long CARRIED = 10 * Micros.MINUTE;

    private static final int MOST_MINUTES = 1_500;

    private final Instrument instrument;
    private final Outbox outbox;
    private final Journal specJournal;
    private final Journal minuteJournal;

    /** What the venue said in each minute, so that values from several streams or files share a row. */
    private final NavigableMap<Long, DerivativeValues> minutes = new TreeMap<>();

    /** Least recently written first. */
    private final Set<Long> byUse = new LinkedHashSet<>();

    private @Nullable InstrumentListed listed;

    public ContractRows(Instrument instrument, Outbox outbox, Journal journal) {
        this.instrument = instrument;
        this.outbox = outbox;
        specJournal = journal.section("spec");
        minuteJournal = journal.section("minutes");
        specJournal.restore(in -> listed = (InstrumentListed) SignalJson.read(in.bytes()));
        minuteJournal.restore(in -> {
            DerivativeValues values = (DerivativeValues) SignalJson.read(in.bytes());
            minutes.put(values.minuteMicros(), values);
        });
        byUse.addAll(minutes.keySet());
    }

    public void add(Signal.AboutContract signal) {
        if (signal instanceof InstrumentListed next) {
            list(next);
        } else if (signal instanceof DerivativeValues values) {
            add(values);
        } else if (signal instanceof FundingSettled funding) {
            outbox.row(Tables.FUNDING, funding.toRow());
        } else if (signal instanceof Liquidation liquidation) {
            outbox.row(Tables.LIQUIDATIONS, liquidation.toRow());
        }
    }

    /** An instrument that no list has described is described by its venue's naming rules. */
    public void settle() {
        if (listed == null) {
            list(new InstrumentListed(Venues.describe(instrument), 0));
        }
    }

    private void list(InstrumentListed next) {
        if (listed == null
                || (next.knownMicros() >= listed.knownMicros() && !next.spec().equals(listed.spec()))) {
            listed = next;
            specJournal.put("", out -> out.bytes(SignalJson.toBytes(next)));
            outbox.row(Tables.INSTRUMENTS, next.spec().toRow(next.knownMicros()));
        }
    }

    private void add(DerivativeValues values) {
        long minute = values.minuteMicros();
        DerivativeValues before = minutes.get(minute);
        DerivativeValues merged = before == null ? values : before.merge(values);
        if (merged.equals(before)) {
            return;
        }
        minutes.put(minute, merged);
        minuteJournal.put(minute, out -> out.bytes(SignalJson.toBytes(merged)));
        for (long revised : minutes.subMap(minute, minute + CARRIED).keySet()) {
            DerivativeValues known = minutes.subMap(revised - CARRIED, false, revised, true).values().stream()
                    .reduce(DerivativeValues::merge)
                    .orElseThrow();
            outbox.row(Tables.DERIVATIVES, known.toRow());
        }
        byUse.remove(minute);
        byUse.add(minute);
        if (byUse.size() > MOST_MINUTES) {
            Long oldest = byUse.iterator().next();
            byUse.remove(oldest);
            minutes.remove(oldest);
            minuteJournal.remove(oldest);
        }
    }
}
