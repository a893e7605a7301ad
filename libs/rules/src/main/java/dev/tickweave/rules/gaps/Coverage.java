package dev.tickweave.rules.gaps;

import dev.tickweave.core.signal.Signal;
import dev.tickweave.rules.task.Journal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What the ids seen, and the feed's own word, prove about one instrument's trades. */
public final class Coverage {
    /** Signals can run ahead of trades by as much as the enricher lags; this is most of a day of them. */
    private static final int MOST_CLAIMS = 1_000;

    /** What is proved about a window. */
    public enum Proof {
        WHOLE,
        /** Nothing is known to be missing, but nothing proves an edge. */
        UNPROVED,
        HOLED,
        /** The feed's ids prove nothing, and it is not known to have been down. */
        UNVERIFIED
    }

    /** Ids that are missing, between the times of what was seen on either side. */
    record Stretch(long firstId, long lastId, long startMicros, long endMicros, long settlesMicros) {
        long size() {
            return lastId - firstId + 1;
        }
    }

    private record Missed(long lastId, long timeMicros) {}

    private final SeenTrades trades;
    private final SeenTradeIds seen;
    private final Journal journal;
    /** From a trade id to the latest time at which the venue said that it was the last. */
    private final NavigableMap<Long, Long> heartbeats = new TreeMap<>();

    private final NavigableMap<Long, Missed> missed = new TreeMap<>();
    private boolean changed;

    public Coverage(SeenTrades trades, Journal journal) {
        this.trades = trades;
        this.seen = trades.ranges();
        this.journal = journal;
        journal.restore(in -> {
            in.each(() -> heartbeats.put(in.signed(), in.signed()));
            in.each(() -> missed.put(in.signed(), new Missed(in.signed(), in.signed())));
        });
    }

    public void add(Signal.Heartbeat heartbeat) {
        heartbeats.merge(heartbeat.lastId(), heartbeat.timeMicros(), Math::max);
        changed = true;
    }

    public void add(Signal.Missed signal) {
        missed.merge(
                signal.firstId(),
                new Missed(signal.lastId(), signal.timeMicros()),
                (old, next) -> next.lastId() > old.lastId() ? next : old);
        changed = true;
    }

    public boolean idsProve() {
        return trades.idsProve();
    }

    /** Whether only the venue's own candles can prove this instrument's, as far as is known yet. */
    public boolean mayNeedReports() {
        return !trades.expectedKind().proves();
    }

    public boolean idsOrder() {
        return trades.idsOrder();
    }

    /** Judges the window {@code [start, end)}, whose trades run from {@code firstId} to {@code lastId}. */
    public Proof prove(long firstId, long lastId, long startMicros, long endMicros) {
        if (!trades.idsProve()) {
            return trades.wasDown(startMicros, endMicros) ? Proof.HOLED : Proof.UNVERIFIED;
        }
        boolean before = seen.contains(firstId - 1);
        boolean after = seen.contains(lastId + 1) || heartbeats.getOrDefault(lastId, Long.MIN_VALUE) >= endMicros;
        if (!seen.covers(firstId, lastId)
                || (!before && seen.hasAnyBelow(firstId))
                || (!after && (seen.hasAnyAbove(lastId) || missedAfter(lastId) != null))) {
            return Proof.HOLED;
        }
        return before && after ? Proof.WHOLE : Proof.UNPROVED;
    }

    public void save() {
        changed |= heartbeats.keySet().removeIf(id -> seen.contains(id + 1));
        changed |= missed.values().removeIf(claim -> seen.hasAnyAbove(claim.lastId() - 1));
        if (changed) {
            for (NavigableMap<Long, ?> claims : List.of(heartbeats, missed)) {
                while (claims.size() > MOST_CLAIMS) {
                    claims.pollFirstEntry();
                }
            }
            journal.put("", out -> {
                out.each(
                        heartbeats.entrySet(), beat -> out.signed(beat.getKey()).signed(beat.getValue()));
                out.each(
                        missed.entrySet(),
                        claim -> out.signed(claim.getKey())
                                .signed(claim.getValue().lastId())
                                .signed(claim.getValue().timeMicros()));
            });
            changed = false;
        }
    }

    /** Whether {@link #missing} may have changed since the last call. */
    boolean takeChanged() {
        return seen.takeHolesChanged() || !missed.isEmpty();
    }

    /** The time of the earliest trade whose id is still remembered. */
    long rememberedFromMicros() {
        return seen.ranges().iterator().next().firstMicros();
    }

    long forgottenThrough() {
        return seen.forgottenThrough();
    }

    /** In id order. */
    List<Stretch> missing() {
        List<Stretch> stretches = new ArrayList<>();
        IdRange before = null;
        for (IdRange after : seen.ranges()) {
            if (before != null) {
                stretches.add(new Stretch(
                        before.last() + 1,
                        after.first() - 1,
                        before.lastMicros(),
                        after.firstMicros(),
                        before.holeSettlesMicros(after)));
            }
            before = after;
        }
        Missed tail = before == null ? null : missedAfter(before.last());
        if (before != null && tail != null) {
            stretches.add(new Stretch(before.last() + 1, tail.lastId(), before.lastMicros(), tail.timeMicros(), 0));
        }
        return stretches;
    }

    /** A claim counts only once the trades before it are in: until then it has merely overtaken them. */
    private @Nullable Missed missedAfter(long id) {
        Missed furthest = null;
        for (Map.Entry<Long, Missed> claim : missed.entrySet()) {
            long reached = furthest == null ? id : furthest.lastId();
            if (claim.getKey() <= reached + 1 && claim.getValue().lastId() > reached) {
                furthest = claim.getValue();
            }
        }
        return furthest;
    }
}
