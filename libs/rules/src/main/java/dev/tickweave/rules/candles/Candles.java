package dev.tickweave.rules.candles;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tickweave.core.candle.CandleStatus;
import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Quote;
import dev.tickweave.core.market.Tick;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.gaps.Coverage;
import dev.tickweave.rules.task.Journal;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One instrument's candles. A whole candle can never change, so only the others are kept, the older of them on
 * disk, and a trade with an id is never too late. Owned by a single stream task.
 */
public final class Candles {
    private static final long FORMING_EVERY = Micros.SECOND;
    private static final long QUOTE_LATENESS = 15 * Micros.MINUTE;
    /** Whole blocks held a little longer, for producers whose ids and times do not run in the same order. */
    private static final int MOST_WHOLE_BLOCKS = 24;
    /** Such a trade can also prove the edge of a block that is not its neighbour, so recent ones are watched. */
    private static final int MOST_WATCHED_BLOCKS = 8;
    /** Closed blocks that are not whole stay on the heap until this many have come after them. */
    private static final int MOST_RESTING_BLOCKS = 12;
    /** The first release kept all of those on the heap, and they must not leave in one transaction. */
    private static final int MOST_MOVED_AT_ONCE = 256;
    /** A week. A replay that proves nothing would otherwise leave years of blocks for its last flush to close. */
    private static final int MOST_OPEN_BLOCKS = 2_016;
    /** A week of replayed quotes can be replayed again and be known for repeats. */
    private static final int MOST_QUOTE_BLOCKS = 2_016;
    /** Their fingerprints must fit one Kafka record. */
    private static final int MOST_BLOCK_QUOTES = 50_000;

    /** The minutes that a settling changed, and those that it proved whole, each in time order. */
    public record Changes(List<Minute> changed, List<Minute> proved) {}

    private final CandleRows rows;
    private final Coverage coverage;
    private final MinuteHistory history;
    private final Journal journal;
    private final SealedTime sealed;
    private final OldBlocks old;
    private final VenueTotals totals;
    private final NavigableMap<Long, Block> blocks = new TreeMap<>();
    private final NavigableSet<Long> changed = new TreeSet<>();
    private final Set<Long> open = new LinkedHashSet<>();
    private final Set<Long> resting = new LinkedHashSet<>();
    private final Set<Long> watched = new LinkedHashSet<>();
    private final Set<Long> whole = new LinkedHashSet<>();
    private @Nullable Block current;
    private boolean sampled;
    private long newestLiveQuoteMicros;
    private long nextFormingMicros;
    /** False while ticks only extend the newest minute, which tells the history nothing that it can use yet. */
    private boolean historyIsStale = true;

    private long newestMinute;
    private long newestPosition;

    public Candles(CandleRows rows, Coverage coverage, MinuteHistory history, Journal journal, long nowMicros) {
        this.rows = rows;
        this.coverage = coverage;
        this.history = history;
        this.journal = journal.section("blocks");
        this.sealed = new SealedTime(journal.section("sealed"));
        this.totals = new VenueTotals(journal.section("totals"));
        this.old = new OldBlocks(journal.section("old"));
        this.journal.restore(in -> {
            Block block = Block.readFrom(in, nowMicros);
            blocks.put(block.startMicros, block);
            sampled = !block.quotes.isEmpty();
        });
        blocks.values().forEach(this::file);
    }

    /** Whether these candles are built from quotes. */
    public boolean isSampled() {
        return sampled;
    }

    /** Whether more windows are open than one transaction should close. Each settling closes some of them. */
    public boolean hasTooManyOpen() {
        return open.size() > 2 * MOST_OPEN_BLOCKS;
    }

    /** Whether this time lies in a span whose candles are final and no longer held. */
    public boolean isSealed(long timeMicros) {
        return sealed.contains(timeMicros) || old.hasGivenUp(timeMicros);
    }

    /** Whether this time lies in a sealed span that trade ids prove whole. */
    public boolean isSealedWhole(long timeMicros) {
        return !sampled && sealed.contains(timeMicros);
    }

    /** Keeps the venue's own candle, and publishes it unless trades have proved its window whole. */
    public void add(ReportedCandle report) {
        rows.write(report, outranks(report));
        if (report.width().divides(Width.M5) && coverage.mayNeedReports()) {
            totals.add(report);
            long start = Width.M5.floor(report.startMicros());
            if (recall(start) != null) {
                changed.add(start);
            }
        }
    }

    /** Adds a new trade, which stands for the ids up to {@code lastId} that were not seen before. */
    public void add(Trade trade, long lastId, long nowMicros) {
        add(trade, trade.position(), trade.idKind() == IdKind.OPAQUE ? trade.position() : lastId, nowMicros);
    }

    /** Has the windows that touch {@code [from, to]} judged again. */
    public void review(long fromMicros, long toMicros) {
        changed.addAll(blocks.subMap(Micros.floor(fromMicros, Block.WIDTH), true, toMicros, true)
                .keySet());
    }

    /** Adds a quote, and says whether it was new. */
    public boolean add(Quote quote, long nowMicros) {
        long time = quote.timeMicros();
        long fingerprint = (time % Block.WIDTH) << 32
                | Integer.toUnsignedLong(quote.price().stripTrailingZeros().hashCode());
        Block block = blocks.get(Micros.floor(time, Block.WIDTH));
        if (block != null && block.quotes.contains(fingerprint)) {
            return false;
        }
        if (quote.origin() != Origin.REPLAY && time < newestLiveQuoteMicros - QUOTE_LATENESS) {
            throw Refusal.TOO_LATE.because("the quote of " + Micros.toIso(time) + " is more than 15 minutes late");
        }
        if (block != null && block.quotes.size() >= MOST_BLOCK_QUOTES) {
            throw Refusal.TOO_LARGE.because("an instrument may have " + MOST_BLOCK_QUOTES + " quotes in five minutes");
        }
        add(quote, time, time, nowMicros).quotes.add(fingerprint);
        if (quote.origin() != Origin.REPLAY) {
            newestLiveQuoteMicros = Math.max(newestLiveQuoteMicros, time);
        }
        return true;
    }

    /**
     * Publishes what has closed, changed or is forming.
     *
     * @param signalled whether the feed has said something that may prove or break an edge
     */
    public Changes settle(long nowMicros, boolean signalled, boolean closeNow) {
        Changes changes = new Changes(new ArrayList<>(), new ArrayList<>());
        boolean onTheSecond = nowMicros >= nextFormingMicros;
        if (changed.isEmpty() && !signalled && !closeNow && !onTheSecond && !hasTooManyOpen()) {
            return changes;
        }
        if (onTheSecond) {
            nextFormingMicros = Micros.floor(nowMicros, FORMING_EVERY) + FORMING_EVERY;
        }
        int surplus = Math.min(open.size() - MOST_OPEN_BLOCKS, changed.size() + MOST_OPEN_BLOCKS);
        Set<Long> overdue = open.stream().limit(Math.max(0, surplus)).collect(Collectors.toSet());
        for (long start : due(signalled)) {
            settle(requireNonNull(recall(start)), nowMicros, onTheSecond, closeNow || overdue.contains(start), changes);
        }
        current = null;
        historyIsStale = false;
        return changes;
    }

    /** Call after all that asks {@link #isSealed} in a commit, since it seals the oldest whole candles. */
    public void save() {
        rows.reported().save();
        totals.save();
        if (changed.isEmpty()) {
            return;
        }
        forget();
        old.save();
        for (long start : changed) {
            Block block = blocks.get(start);
            if (block != null) {
                journal.put(start, block::writeTo);
            }
        }
        changed.clear();
    }

    private Block add(Tick tick, long firstPosition, long lastPosition, long nowMicros) {
        long time = tick.timeMicros();
        Block block = current;
        if (block == null || time < block.startMicros || time >= block.startMicros + Block.WIDTH) {
            block = blockOf(tick, firstPosition);
            changed.add(block.startMicros);
            current = block;
        }
        block.add(tick, firstPosition, lastPosition, nowMicros);
        long minute = Micros.floor(time, Micros.MINUTE);
        historyIsStale |= minute != newestMinute
                || firstPosition != newestPosition + 1
                || block.whole.status != CandleStatus.OPEN;
        newestMinute = minute;
        newestPosition = lastPosition;
        return block;
    }

    private boolean outranks(ReportedCandle report) {
        if (!report.width().divides(Width.M5)) {
            return false;
        }
        long start = Width.M5.floor(report.startMicros());
        Block block = blocks.containsKey(start) ? blocks.get(start) : old.get(start);
        if (block == null) {
            // A sealed window in which nothing was traded has no row of its own.
            return isSealedWhole(report.startMicros()) && !report.isEmpty();
        }
        return block.candles().stream()
                .anyMatch(candle -> candle.width() == report.width()
                        && candle.startMicros == report.startMicros()
                        && candle.status.isWhole());
    }

    private Block blockOf(Tick tick, long position) {
        Block block = recall(Micros.floor(tick.timeMicros(), Block.WIDTH));
        if (block != null) {
            return block;
        }
        if (old.hasGivenUp(tick.timeMicros())) {
            throw Refusal.TOO_LATE.because(
                    "the trade of " + Micros.toIso(tick.timeMicros()) + " came after its window was final");
        }
        if (sealed.contains(tick.timeMicros())) {
            String when = Micros.toIso(tick.timeMicros());
            throw tick instanceof Trade trade
                    ? Refusal.CONFLICT.because("trade_id " + trade.id() + " is new, but its time " + when
                            + " lies in a window whose ids were already complete")
                    : Refusal.TOO_LATE.because("the quote of " + when + " came after its window was final");
        }
        sampled = tick instanceof Quote;
        block = new Block(tick, position);
        blocks.put(block.startMicros, block);
        return block;
    }

    /** The block that starts at this time, if it is kept. One that was on disk comes back to the heap. */
    private @Nullable Block recall(long start) {
        Block block = blocks.get(start);
        if (block == null) {
            block = old.get(start);
            if (block != null) {
                old.remove(start);
                blocks.put(start, block);
                journal.put(start, block::writeTo);
            }
        }
        return block;
    }

    /** A new trade can change what is proved of its own block and of those beside it. */
    private NavigableSet<Long> due(boolean signalled) {
        NavigableSet<Long> due = new TreeSet<>(open);
        for (Long start : changed) {
            due.add(start);
            due.add(Math.max(requireNonNullElse(blocks.lowerKey(start), Long.MIN_VALUE), old.before(start)));
            due.add(Math.min(requireNonNullElse(blocks.higherKey(start), Long.MAX_VALUE), old.after(start)));
        }
        due.removeAll(Set.of(Long.MIN_VALUE, Long.MAX_VALUE));
        if (signalled || !changed.isEmpty()) {
            due.addAll(watched);
        }
        return due;
    }

    private void settle(Block block, long nowMicros, boolean onTheSecond, boolean closeNow, Changes changes) {
        for (Candle candle : block.candles()) {
            boolean isMinute = candle != block.whole;
            // The end of a replay must not cut short a window that is being recorded beside it.
            boolean closes = closeNow && (block.isReplayed() || candle.endMicros <= nowMicros);
            boolean wasWhole = candle.status.isWhole();
            boolean closedRow = candle.advance(sampled ? null : coverage, totals, nowMicros, closes);
            boolean formingRow =
                    candle.status == CandleStatus.OPEN && onTheSecond && candle.bar.count != candle.publishedCount;
            if (closedRow || formingRow) {
                candle.publishedCount = candle.bar.count;
                rows.write(candle, sampled, !sampled && coverage.idsOrder());
                changed.add(block.startMicros);
            }
            if (wasWhole && !candle.status.isWhole()) {
                // More trades have come than the venue's own candle holds, so that one stands again.
                totals.of(candle).ifPresent(report -> rows.write(report, false));
            }
            if (isMinute
                    && candle.bar.hasPrice()
                    && (closedRow || (historyIsStale && !wasWhole && changed.contains(block.startMicros)))) {
                Minute minute = Minute.of(candle);
                if (history.put(minute)) {
                    changes.changed().add(minute);
                }
                if (closedRow && !wasWhole && candle.status.isWhole() && coverage.idsProve()) {
                    changes.proved().add(minute);
                }
            }
        }
        file(block);
    }

    private void file(Block block) {
        Long start = block.startMicros;
        if (block.isOpen()) {
            open.add(start);
        } else {
            open.remove(start);
        }
        boolean isWhole = block.isWhole();
        resting.remove(start);
        if (!isWhole && !sampled && !open.contains(start)) {
            resting.add(start);
        }
        (isWhole ? watched : whole).remove(start);
        (isWhole ? whole : watched).add(start);
        if (watched.size() > MOST_WATCHED_BLOCKS) {
            watched.remove(watched.iterator().next());
        }
    }

    private void forget() {
        while (whole.size() > MOST_WHOLE_BLOCKS) {
            Block block = requireNonNull(blocks.get(whole.iterator().next()));
            sealed.seal(block.startMicros, block.whole.endMicros, block.whole.bar.first, block.whole.bar.last);
            drop(block);
        }
        int surplus = Math.min(resting.size() - MOST_RESTING_BLOCKS, changed.size() + MOST_MOVED_AT_ONCE);
        for (long start : resting.stream().limit(Math.max(0, surplus)).toList()) {
            Block block = requireNonNull(blocks.get(start));
            old.add(block);
            drop(block);
        }
        while (sampled && blocks.size() > 1) {
            Block oldest = requireNonNull(blocks.firstEntry()).getValue();
            boolean expired = oldest.whole.endMicros < newestLiveQuoteMicros - QUOTE_LATENESS;
            if (oldest.isOpen() || (!expired && blocks.size() <= MOST_QUOTE_BLOCKS)) {
                break;
            }
            sealed.seal(0, oldest.whole.endMicros, 0, 0);
            drop(oldest);
        }
    }

    private void drop(Block block) {
        blocks.remove(block.startMicros);
        whole.remove(block.startMicros);
        watched.remove(block.startMicros);
        resting.remove(block.startMicros);
        journal.remove(block.startMicros);
    }
}
