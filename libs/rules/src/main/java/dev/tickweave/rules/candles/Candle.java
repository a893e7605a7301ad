package dev.tickweave.rules.candles;

import dev.tickweave.core.binary.BinaryReader;
import dev.tickweave.core.binary.BinaryWriter;
import dev.tickweave.core.candle.CandleStatus;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.gaps.Coverage;
import org.jspecify.annotations.Nullable;

/** One window's bar, and what has been published about it. */
final class Candle {
    /** A quiet window waits this long past its end for trades that are still on their way. */
    private static final long GRACE = 3 * Micros.SECOND;

    final long startMicros;
    final long endMicros;
    Bar bar;
    CandleStatus status = CandleStatus.OPEN;
    long revision;
    /** The bar's count in the last row sent, forming or closed. */
    long publishedCount;
    /** Until then more ticks are expected, as some have just arrived. Not stored. */
    long busyUntilMicros;

    private boolean changedOnceClosed;

    Candle(long startMicros, long widthMicros, Bar bar) {
        this.startMicros = startMicros;
        this.endMicros = startMicros + widthMicros;
        this.bar = bar;
    }

    Width width() {
        return endMicros - startMicros == Micros.MINUTE ? Width.M1 : Width.M5;
    }

    /**
     * Closes or revises the candle where that is due, and says whether there is a new row to publish.
     *
     * @param coverage null for a candle of quotes
     */
    boolean advance(@Nullable Coverage coverage, VenueTotals totals, long nowMicros, boolean closeNow) {
        boolean changed = bar.count != publishedCount;
        if (status.isWhole() && !changed) {
            return false;
        }
        changedOnceClosed |= status != CandleStatus.OPEN && changed;
        CandleStatus next = coverage == null
                ? CandleStatus.SAMPLED
                : switch (prove(coverage, totals)) {
                    case WHOLE -> changedOnceClosed ? CandleStatus.REPAIRED : CandleStatus.COMPLETE;
                    case HOLED -> CandleStatus.INCOMPLETE;
                    case UNPROVED -> CandleStatus.PARTIAL;
                    case UNVERIFIED -> CandleStatus.UNVERIFIED;
                };
        if (status == CandleStatus.OPEN) {
            boolean quiet = nowMicros >= Math.max(endMicros + GRACE, busyUntilMicros);
            if (!next.isWhole() && !quiet && !closeNow) {
                return false;
            }
        } else if (next == status && !changed) {
            return false;
        } else {
            revision++;
        }
        status = next;
        publishedCount = bar.count;
        return true;
    }

    private Coverage.Proof prove(Coverage coverage, VenueTotals totals) {
        Coverage.Proof byIds = coverage.prove(bar.first, bar.last, startMicros, endMicros);
        return coverage.idsProve() ? byIds : totals.judge(this).orElse(byIds);
    }

    @SuppressWarnings("EnumOrdinal")
    void writeTo(BinaryWriter out) {
        out.signed(startMicros).unsigned(endMicros - startMicros);
        bar.writeTo(out);
        out.unsigned(status.ordinal())
                .unsigned(revision)
                .unsigned(publishedCount)
                .bool(changedOnceClosed);
    }

    @SuppressWarnings("EnumOrdinal")
    static Candle readFrom(BinaryReader in, long busyUntilMicros) {
        Candle candle = new Candle(in.signed(), in.unsigned(), Bar.readFrom(in));
        candle.status = CandleStatus.values()[in.count()];
        candle.revision = in.unsigned();
        candle.publishedCount = in.unsigned();
        candle.changedOnceClosed = in.bool();
        candle.busyUntilMicros = busyUntilMicros;
        return candle;
    }
}
