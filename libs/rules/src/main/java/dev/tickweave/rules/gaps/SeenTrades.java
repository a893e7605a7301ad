package dev.tickweave.rules.gaps;

import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.rules.task.Journal;
import dev.tickweave.rules.task.Outbox;
import dev.tickweave.venues.Venues;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The trades seen for one instrument, kept in the way that its kind of id allows. Its first trade sets that kind. Owned
 * by a single stream task.
 */
public final class SeenTrades {
    private final SeenTradeIds stepping;
    private final SkippingTradeIds skipping;
    private final Disconnections disconnections;
    private final Journal kindJournal;
    private final IdKind venueKind;

    /** Null until the first trade. */
    private @Nullable IdKind kind;

    public SeenTrades(Instrument instrument, Outbox outbox, Journal journal, long nowMicros) {
        stepping = new SeenTradeIds(journal.section("ids"), nowMicros);
        skipping = new SkippingTradeIds(journal.section("skipping"));
        disconnections = new Disconnections(instrument, outbox, journal.section("disconnections"));
        venueKind = Venues.named(instrument.venue()).idKind();
        kindJournal = journal.section("kind");
        // The first release knew only consecutive ids, and did not write that down.
        kind = stepping.hasAnyAbove(-1) ? IdKind.CONSECUTIVE : null;
        kindJournal.restore(in -> kind = IdKind.valueOf(in.text()));
    }

    public boolean isEmpty() {
        return kind == null;
    }

    /** Before the first trade, that of the instrument's venue. */
    IdKind expectedKind() {
        return kind == null ? venueKind : kind;
    }

    /** Whether a missing id is a missing trade. */
    public boolean idsProve() {
        return kind == null || kind.proves();
    }

    /** Whether ids, and not times, give the trades' order. */
    public boolean idsOrder() {
        return kind != IdKind.OPAQUE;
    }

    /** The part of this trade that is new, if any. */
    public @Nullable Trade unseenPart(Trade trade) {
        IdKind recorded = kind == null ? trade.idKind() : kind;
        if (!recorded.admits(trade.idKind())) {
            throw Refusal.CONFLICT.because(trade.instrument().key() + " is recorded with " + recorded.label()
                    + " ids, and this trade's id_kind is " + trade.idKind().label()
                    + "; give it a venue or symbol of its own");
        }
        if (recorded.proves()) {
            return stepping.unseenPart(trade);
        }
        return skipping.isNew(trade) ? trade : null;
    }

    /** Records a trade that has an {@link #unseenPart}. */
    public void add(Trade trade, long nowMicros) {
        if (kind == null) {
            kind = trade.idKind();
            kindJournal.put("", out -> out.text(trade.idKind().name()));
        }
        if (idsProve()) {
            stepping.add(trade, nowMicros);
        } else {
            skipping.add(trade);
        }
    }

    /** Records the hole in time that ended when the feed resumed, and gives its start if it is a new one. */
    public OptionalLong add(Signal.Resumed resumed) {
        OptionalLong since = resumed.sinceMicros() > 0
                ? OptionalLong.of(resumed.sinceMicros())
                : skipping.lastBefore(resumed.timeMicros());
        return since.isPresent() && disconnections.add(since.getAsLong(), resumed.timeMicros())
                ? since
                : OptionalLong.empty();
    }

    /** Whether the feed is known to have been down in {@code [start, end)}. */
    public boolean wasDown(long startMicros, long endMicros) {
        return disconnections.touch(startMicros, endMicros);
    }

    /** Empty unless {@link #idsProve}. */
    public SeenTradeIds ranges() {
        return stepping;
    }

    public void save(long nowMicros) {
        stepping.save(nowMicros);
        skipping.save();
    }
}
