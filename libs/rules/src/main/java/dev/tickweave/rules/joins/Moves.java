package dev.tickweave.rules.joins;

import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.candles.Candles;
import dev.tickweave.rules.candles.Minute;
import dev.tickweave.rules.candles.MinuteHistory;
import dev.tickweave.rules.gaps.SeenTrades;
import java.math.BigDecimal;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;

/** Price moves and volumes between minute boundaries, where the trade ids prove that nothing is missing. */
public record Moves(MinuteHistory history, SeenTrades seen, Candles candles) {
    /** The fraction by which the last price before {@code to} differs from the last before {@code from}. */
    public @Nullable Double between(long fromMicros, long toMicros) {
        Minute from = provedBefore(fromMicros);
        Minute to = provedBefore(toMicros);
        if (from == null || to == null || !isUnbroken(from, to)) {
            return null;
        }
        return fraction(from.close(), to.close());
    }

    /** In decimal, so that a move from 100.1 to 102.102 is 0.02 and not a hair beside it. */
    public static double fraction(double fromPrice, double toPrice) {
        BigDecimal base = BigDecimal.valueOf(fromPrice);
        return BigDecimal.valueOf(toPrice)
                .subtract(base)
                .divide(base, MathContext.DECIMAL64)
                .doubleValue();
    }

    private boolean goesByIds() {
        return seen.idsProve() && !candles.isSampled();
    }

    /** Where ids prove nothing, only a feed that is known to have been down breaks the run. */
    private boolean isUnbroken(Minute from, Minute to) {
        return goesByIds()
                ? seen.ranges().covers(from.lastId(), to.lastId() + 1)
                : !seen.wasDown(from.startMicros(), to.startMicros() + Micros.MINUTE);
    }

    /** The last minute with ticks before a boundary, once its close is sure to be the last price. */
    private @Nullable Minute provedBefore(long boundaryMicros) {
        Minute before = history.lastBefore(boundaryMicros);
        Minute after = history.firstFrom(boundaryMicros);
        if (before == null || after == null) {
            return null;
        }
        boolean proved = !goesByIds()
                ? before.startMicros() == boundaryMicros - Micros.MINUTE
                : after.firstId() <= before.lastId() + 1;
        return proved ? before : null;
    }
}
