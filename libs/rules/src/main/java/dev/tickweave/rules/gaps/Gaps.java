package dev.tickweave.rules.gaps;

import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.signal.Hole;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.signal.SignalJson;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.task.Address;
import dev.tickweave.rules.task.Journal;
import dev.tickweave.rules.task.Outbox;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps one instrument's rows of {@code gaps}, and its requests for refills, in step with the ids that are missing. */
public final class Gaps {
    private static final long REVIEW_EVERY = 250 * Micros.MILLI;

    private final Instrument instrument;
    private final Coverage coverage;
    private final Outbox outbox;
    private final Journal gapJournal;
    private final Journal refusalJournal;
    private final NavigableMap<Long, Signal.Unfillable> unfillable = new TreeMap<>();
    private NavigableMap<Long, Gap> gaps = new TreeMap<>();
    private boolean reviewDue;
    private long nextReviewMicros;
    private long reportedForgotten;

    public Gaps(Instrument instrument, Coverage coverage, Outbox outbox, Journal journal) {
        this.instrument = instrument;
        this.coverage = coverage;
        this.outbox = outbox;
        reportedForgotten = coverage.forgottenThrough();
        gapJournal = journal.section("rows");
        refusalJournal = journal.section("unfillable");
        gapJournal.restore(in -> {
            Gap gap = Gap.readFrom(in);
            gaps.put(gap.found().firstId(), gap);
        });
        refusalJournal.restore(in -> {
            Signal.Unfillable range = (Signal.Unfillable) SignalJson.read(in.bytes());
            unfillable.put(range.firstId(), range);
        });
    }

    public void add(Signal.Unfillable range) {
        Signal.Unfillable widest =
                unfillable.merge(range.firstId(), range, (old, next) -> next.lastId() > old.lastId() ? next : old);
        refusalJournal.put(widest.firstId(), out -> out.bytes(SignalJson.toBytes(widest)));
        reviewDue = true;
    }

    /** If {@code impatient}, as at the end of a replay, it also declares holes that are too young to be sure of. */
    public void review(long nowMicros, boolean impatient, Consumer<Hole> onNewHole) {
        reviewDue |= coverage.takeChanged();
        if (!reviewDue || (nowMicros < nextReviewMicros && !impatient)) {
            return;
        }
        reviewDue = false;
        nextReviewMicros = nowMicros + REVIEW_EVERY;
        NavigableMap<Long, Gap> next = new TreeMap<>();
        for (Coverage.Stretch stretch : coverage.missing()) {
            boolean settled = impatient || stretch.settlesMicros() <= nowMicros;
            reviewDue |= !settled;
            place(stretch, settled, next, onNewHole);
        }
        next.replaceAll((key, gap) -> new Gap(gap.found(), gap.left(), gap.missing(), whyUnfillable(gap.left())));
        publishChanges(next);
        gaps = next;
        forgetUnfillableOutsideGaps();
    }

    /** Holes that were forgotten before each could get a row share one. Call after the seen ids are saved. */
    public void reportForgotten() {
        long through = coverage.forgottenThrough();
        if (through > reportedForgotten) {
            reportedForgotten = through;
            long time = coverage.rememberedFromMicros();
            String reason =
                    "Too many holes to list. If this feed's ids skip, send it with id_kind rising, or replay it with --ids rising.";
            outbox.row(
                    Tables.GAPS,
                    instrument.venue(),
                    instrument.symbol(),
                    0L,
                    through,
                    "unrecoverable",
                    null,
                    time,
                    time,
                    reason);
        }
    }

    /** A stretch continues the row that holds it. Once trades split a row for good, each part is a row. */
    private void place(
            Coverage.Stretch stretch, boolean settled, NavigableMap<Long, Gap> next, Consumer<Hole> onNewHole) {
        Hole hole =
                new Hole(instrument, stretch.firstId(), stretch.lastId(), stretch.startMicros(), stretch.endMicros());
        Map.Entry<Long, Gap> holder = gaps.floorEntry(hole.firstId());
        if (holder == null || holder.getValue().found().lastId() < hole.firstId()) {
            if (settled) {
                next.put(hole.firstId(), new Gap(hole, hole, stretch.size(), ""));
                onNewHole.accept(hole);
            }
            return;
        }
        Hole found = holder.getValue().found();
        Map.Entry<Long, Gap> earlier = next.lastEntry();
        if (earlier == null || earlier.getKey() < found.firstId()) {
            Hole bounds = hole.lastId() > found.lastId() ? through(found, hole) : found;
            next.put(found.firstId(), new Gap(bounds, hole, stretch.size(), ""));
            return;
        }
        Gap part = earlier.getValue();
        if (settled) {
            next.put(earlier.getKey(), new Gap(through(part.found(), part.left()), part.left(), part.missing(), ""));
            next.put(hole.firstId(), new Gap(hole, hole, stretch.size(), ""));
        } else {
            Hole bounds = hole.lastId() > part.found().lastId() ? through(part.found(), hole) : part.found();
            next.put(
                    earlier.getKey(), new Gap(bounds, through(part.left(), hole), part.missing() + stretch.size(), ""));
        }
    }

    private void publishChanges(NavigableMap<Long, Gap> next) {
        gaps.forEach((key, gap) -> {
            if (!next.containsKey(key)) {
                boolean forgotten = key <= coverage.forgottenThrough();
                publish(
                        gap,
                        forgotten
                                ? new Gap(gap.found(), gap.left(), gap.missing(), "Too many later holes")
                                : gap.repaired());
                gapJournal.remove(key);
            }
        });
        next.forEach((key, gap) -> {
            if (!gap.equals(gaps.get(key))) {
                publish(gaps.get(key), gap);
                gapJournal.put(key, gap::writeTo);
            }
        });
    }

    private void publish(@Nullable Gap before, Gap gap) {
        outbox.row(Tables.GAPS, gap.toRow());
        if (before == null || !before.status().equals(gap.status())) {
            outbox.count("holes", "status", gap.status());
        }
        if (gap.wantsRefill() || (before != null && before.wantsRefill())) {
            outbox.send(
                    new Address(
                            Topics.HOLES,
                            0,
                            instrument.key() + ':' + gap.found().firstId()),
                    gap.wantsRefill() ? gap.left().toBytes() : null);
        }
    }

    private String whyUnfillable(Hole left) {
        for (Signal.Unfillable range :
                unfillable.headMap(left.firstId(), true).descendingMap().values()) {
            if (range.lastId() >= left.lastId()) {
                return range.reason();
            }
        }
        return "";
    }

    private void forgetUnfillableOutsideGaps() {
        unfillable.values().removeIf(range -> {
            Map.Entry<Long, Gap> gap = gaps.floorEntry(range.lastId());
            boolean outside = gap == null || gap.getValue().found().lastId() < range.firstId();
            if (outside) {
                refusalJournal.remove(range.firstId());
            }
            return outside;
        });
    }

    private static Hole through(Hole from, Hole to) {
        return new Hole(from.instrument(), from.firstId(), to.lastId(), from.startMicros(), to.endMicros());
    }
}
