package dev.tickweave.trades.feed;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.time.Micros;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Compares one instrument's trades with what the venue says its latest trade is. The enricher sees a hole only once a
 * later trade comes; this sees the trades lost at the end. Owned by the feed's thread.
 */
final class IdWatch {
    /** How long a trade may trail the venue's word about it. */
    private static final long GRACE = 2 * Micros.SECOND;

    private static final long NONE = -1;

    /** {@code owed} if the trade happened while this socket was open. */
    private record Claim(long lastId, long timeMicros, long receivedMicros, boolean owed) {}

    private final Instrument instrument;
    private final long silenceLimitMicros;
    private final Consumer<Signal.AboutInstrument> signals;

    /** The highest id that was sent, was reported missed, or came before we began. */
    private long accountedId = NONE;

    /** The highest id heard of since this socket opened. */
    private long socketId = NONE;

    private boolean sentAny;
    private long quietSinceMicros;
    private long vouchedMinute = NONE;
    private @Nullable Claim ahead;

    /** For a feed whose ids prove nothing: whether it has been down since its last trade, and that trade's time. */
    private boolean interrupted = true;

    private long lastTradeMicros;

    IdWatch(Instrument instrument, long silenceLimitMicros, Consumer<Signal.AboutInstrument> signals) {
        this.instrument = instrument;
        this.silenceLimitMicros = silenceLimitMicros;
        this.signals = signals;
    }

    Instrument instrument() {
        return instrument;
    }

    long quietSinceMicros() {
        return quietSinceMicros;
    }

    /** Whether this socket has yet to show that the venue knows the symbol. */
    boolean isUnproved() {
        return socketId == NONE;
    }

    void socketOpened(long nowMicros) {
        socketId = NONE;
        quietSinceMicros = nowMicros;
    }

    /** The socket was lost before the next was open. */
    void interrupt() {
        interrupted = true;
    }

    /** Takes a trade whose id says nothing of those before it. Only a disconnection can then be known as a hole. */
    void sentUnnumbered(long timeMicros) {
        if (interrupted && timeMicros > lastTradeMicros) {
            interrupted = false;
            signals.accept(new Signal.Resumed(instrument, lastTradeMicros, timeMicros));
        }
        lastTradeMicros = Math.max(lastTradeMicros, timeMicros);
    }

    void sent(long lastId, long receivedMicros) {
        sentAny = true;
        accountedId = Math.max(accountedId, lastId);
        socketId = Math.max(socketId, lastId);
        quietSinceMicros = receivedMicros;
    }

    /** A heartbeat also vouches for the edge of a candle, so the first sound one of each minute is passed on. */
    void heartbeat(long lastId, long timeMicros, long receivedMicros) {
        // Coinbase sometimes sends 0 for a product that has traded.
        if (lastId <= 0) {
            return;
        }
        venueSays(lastId, timeMicros, receivedMicros);
        long minute = Micros.floor(timeMicros, Micros.MINUTE);
        if (sentAny && lastId <= accountedId && minute > vouchedMinute) {
            vouchedMinute = minute;
            signals.accept(new Signal.Heartbeat(instrument, lastId, timeMicros));
        }
    }

    void venueSays(long lastId, long timeMicros, long receivedMicros) {
        if (accountedId == NONE) {
            accountedId = lastId;
        } else if (lastId > accountedId && ahead == null) {
            ahead = new Claim(lastId, timeMicros, receivedMicros, socketId != NONE && lastId > socketId);
        }
        socketId = Math.max(socketId, lastId);
    }

    /** Reports the trades that are overdue, and says whether the socket has stopped carrying this instrument. */
    boolean reportOverdue(long nowMicros) {
        Claim claim = ahead;
        if (claim == null || (claim.lastId() > accountedId && nowMicros - claim.receivedMicros() <= GRACE)) {
            return false;
        }
        ahead = null;
        if (claim.lastId() <= accountedId) {
            return false;
        }
        signals.accept(new Signal.Missed(instrument, accountedId + 1, claim.lastId(), claim.timeMicros()));
        accountedId = claim.lastId();
        boolean stalled = claim.owed() && nowMicros - quietSinceMicros >= silenceLimitMicros;
        if (stalled) {
            signals.accept(new Signal.Silent(instrument, quietSinceMicros, nowMicros));
        }
        return stalled;
    }
}
