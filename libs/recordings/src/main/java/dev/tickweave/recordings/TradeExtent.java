package dev.tickweave.recordings;

import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.time.Micros;
import java.util.Optional;

/** The earliest and the latest of one instrument's trades, in a file or in a store. */
public record TradeExtent(
        Instrument instrument, IdKind kind, long firstId, long firstMicros, long lastId, long lastMicros) {
    /** Venues' times step back a little between ids, and files round them. */
    private static final long SLACK = Micros.MINUTE;

    /** No market has come near this many trades a second for long. */
    private static final long MOST_PER_SECOND = 100_000;

    /** Why these trades cannot join the others, if they cannot. */
    public Optional<String> conflictWith(TradeExtent other) {
        if (!other.kind.admits(kind)) {
            return Optional.of("its ids are " + kind.label() + ", and those are " + other.kind.label());
        }
        if (kind == IdKind.OPAQUE) {
            return Optional.empty();
        }
        return conflict(firstId, firstMicros, other).or(() -> conflict(lastId, lastMicros, other));
    }

    private Optional<String> conflict(long id, long timeMicros, TradeExtent other) {
        return conflict(id, timeMicros, other.firstId, other.firstMicros)
                .or(() -> conflict(id, timeMicros, other.lastId, other.lastMicros));
    }

    private Optional<String> conflict(long id, long timeMicros, long otherId, long otherMicros) {
        long later = timeMicros - otherMicros;
        boolean backwards = Math.abs(later) > SLACK && Long.signum(id - otherId) != Long.signum(later);
        boolean tooFar =
                kind.proves() && Math.abs(id - otherId) / MOST_PER_SECOND > (Math.abs(later) + SLACK) / Micros.SECOND;
        return backwards || tooFar
                ? Optional.of("its trade " + id + " is of " + Micros.toIso(timeMicros) + ", while trade " + otherId
                        + " is of " + Micros.toIso(otherMicros))
                : Optional.empty();
    }
}
