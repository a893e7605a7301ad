package dev.tickweave.rules.gaps;

import dev.tickweave.core.market.Origin;
import dev.tickweave.core.time.Micros;

/** How long to wait for trades that are merely out of order before saying that they are missing. */
public final class Patience {
    private static final long LIVE = 2 * Micros.SECOND;
    /** A replay ends with a flush, so it can wait out a stall, and its rows do not depend on timing. */
    private static final long REPLAY = 2 * Micros.MINUTE;

    private Patience() {}

    public static long of(Origin origin) {
        return origin == Origin.REPLAY ? REPLAY : LIVE;
    }
}
