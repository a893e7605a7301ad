package dev.tickweave.trades.feed;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.time.Micros;
import dev.tickweave.venues.protocol.SourceHealth;
import dev.tickweave.venues.protocol.TradeHistory;
import dev.tickweave.venues.protocol.VenueException;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/**
 * Asks REST about the symbols that a socket says nothing of, one at a time. That tells a quiet symbol from a stalled
 * stream, and from one that the venue does not have. Owned by the feed's thread.
 */
final class QuietCheck {
    private static final long SPACING = Micros.SECOND;

    /** A symbol that has never been heard from is checked after this part of the silence limit. */
    private static final int FIRST_CHECK_DIVISOR = 6;

    private record Question(IdWatch watch, Future<Optional<Trade>> answer) {}

    private final TradeHistory history;
    private final Executor executor;
    private final SourceHealth health;
    private final long silenceLimitMicros;
    private final Map<Instrument, Long> askedMicros = new HashMap<>();
    private long nextQuestionMicros;
    private @Nullable Question question;

    QuietCheck(TradeHistory history, Executor executor, SourceHealth health, long silenceLimitMicros) {
        this.history = history;
        this.executor = executor;
        this.health = health;
        this.silenceLimitMicros = silenceLimitMicros;
    }

    void timePassed(Collection<IdWatch> watches, long nowMicros) throws InterruptedException {
        if (question != null && question.answer().isDone()) {
            settle(question, nowMicros);
            question = null;
        }
        if (question == null && nowMicros >= nextQuestionMicros) {
            watches.stream()
                    .filter(watch -> dueMicros(watch) <= nowMicros)
                    .min(Comparator.comparingLong(this::dueMicros))
                    .ifPresent(watch -> ask(watch, nowMicros));
        }
    }

    private long dueMicros(IdWatch watch) {
        long asked = askedMicros.getOrDefault(watch.instrument(), 0L);
        boolean first = watch.isUnproved() && asked < watch.quietSinceMicros();
        return Math.max(asked, watch.quietSinceMicros()) + silenceLimitMicros / (first ? FIRST_CHECK_DIVISOR : 1);
    }

    private void ask(IdWatch watch, long nowMicros) {
        FutureTask<Optional<Trade>> answer = new FutureTask<>(() -> history.latest(watch.instrument()));
        question = new Question(watch, answer);
        askedMicros.put(watch.instrument(), nowMicros);
        nextQuestionMicros = nowMicros + SPACING;
        executor.execute(answer);
    }

    private void settle(Question asked, long nowMicros) throws InterruptedException {
        IdWatch watch = asked.watch();
        try {
            asked.answer().get().ifPresent(latest -> watch.venueSays(latest.lastId(), latest.timeMicros(), nowMicros));
            health.clear(watch.instrument());
        } catch (ExecutionException e) {
            String reason = VenueException.describe(e);
            health.note(
                    watch.instrument(),
                    e.getCause() instanceof VenueException refusal && refusal.isPermanent()
                            ? SocketSession.rejection(watch.instrument(), reason)
                            : "Quiet symbols cannot be checked: " + reason);
        }
    }
}
