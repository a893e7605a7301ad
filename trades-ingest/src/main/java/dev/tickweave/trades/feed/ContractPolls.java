package dev.tickweave.trades.feed;

import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.time.Micros;
import dev.tickweave.venues.protocol.Backoff;
import dev.tickweave.venues.protocol.RestPoll;
import dev.tickweave.venues.protocol.VenueException;
import java.time.Duration;
import java.util.List;
import org.jboss.logging.Logger;

/** Asks one venue for what its socket does not carry. One thread at a time calls it. */
public final class ContractPolls {
    private static final Logger LOG = Logger.getLogger(ContractPolls.class);
    private static final Duration NAP = Duration.ofMillis(200);

    private static final class Turn {
        final RestPoll poll;
        final Backoff retries;
        long dueMicros;

        Turn(RestPoll poll) {
            this.poll = poll;
            this.retries = poll.essential()
                    ? new Backoff(Duration.ofSeconds(1), Duration.ofSeconds(30))
                    : new Backoff(Duration.ofMinutes(1), poll.every());
        }
    }

    private final FeedParts parts;
    private final List<Turn> turns;

    public ContractPolls(FeedParts parts, List<RestPoll> polls) {
        this.parts = parts;
        this.turns = polls.stream().map(Turn::new).toList();
    }

    public boolean isEmpty() {
        return turns.isEmpty();
    }

    /** Runs until its thread is interrupted. */
    public void run() throws InterruptedException {
        while (true) {
            step();
            Thread.sleep(NAP.toMillis());
        }
    }

    /** Makes the requests that are due. */
    public void step() throws InterruptedException {
        for (Turn turn : turns) {
            if (turn.dueMicros <= parts.nowMicros()) {
                take(turn);
            }
        }
    }

    private void take(Turn turn) throws InterruptedException {
        try {
            turn.poll.request().ask(parts.publisher()::signal);
            turn.retries.reset();
            turn.dueMicros = parts.nowMicros() + Micros.of(turn.poll.every());
            parts.health().clear(turn);
        } catch (VenueException | RefusedException e) {
            turn.dueMicros = parts.nowMicros() + turn.retries.nextMicros();
            String trouble = turn.poll.what() + " cannot be fetched yet: " + e.getMessage();
            parts.publisher().count("poll.failures");
            if (turn.poll.essential()) {
                parts.health().note(turn, trouble);
            } else {
                LOG.warn(parts.feed().name() + ": " + trouble);
            }
        }
    }
}
