package dev.tickweave.trades.feed;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.threads.RunLoop;
import dev.tickweave.core.time.Micros;
import dev.tickweave.venues.protocol.Backoff;
import dev.tickweave.venues.protocol.Hosts;
import dev.tickweave.venues.protocol.RetryAfter;
import dev.tickweave.venues.protocol.TradeHistory;
import java.net.URI;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Keeps one venue's socket open until told to stop. One thread calls {@link #run}, and owns all its state. */
public final class FeedKeeper {
    private static final Logger LOG = Logger.getLogger(FeedKeeper.class);
    private static final long NAP = 100 * Micros.MILLI;

    /** A socket that lasted this long was a success, so the waits start short again. */
    private static final long STABLE = 10 * Micros.SECOND;

    /** Binance allows 300 connections in 5 minutes, however soon it asks for the next. */
    private static final long SHORTEST_RENEWAL = 2 * Micros.SECOND;

    private final FeedParts parts;
    private final Dialer dialer;
    private final Optional<QuietCheck> quietCheck;
    private final Map<Instrument, IdWatch> watches = new LinkedHashMap<>();
    private final Backoff backoff = new Backoff(Duration.ofMillis(500), Duration.ofSeconds(15));
    private long notBeforeMicros;
    private long aliveMicros;
    private long reportedSilentSince;
    private final RunLoop loop = new RunLoop();
    private @Nullable SocketSession current;

    /** {@code background} makes the REST calls that check on quiet symbols. */
    public FeedKeeper(FeedParts parts, Dialer dialer, Optional<TradeHistory> history, Executor background) {
        this.parts = parts;
        this.dialer = dialer;
        this.quietCheck = history.filter(any -> !parts.feed().hasHeartbeats())
                .map(rest -> new QuietCheck(rest, background, parts.health(), parts.silenceLimitMicros()));
        for (Instrument instrument : parts.feed().instruments()) {
            watches.put(instrument, new IdWatch(instrument, parts.silenceLimitMicros(), parts.publisher()::signal));
        }
    }

    public void run() throws InterruptedException {
        aliveMicros = parts.nowMicros();
        current = null;
        loop.run(this::keep);
        if (current != null) {
            current.finish();
        }
    }

    private Duration keep() throws InterruptedException {
        if (current == null) {
            awaitTurn();
            current = loop.isStopped() ? null : connect();
        } else {
            current = attend(current);
        }
        reportSilence();
        return Duration.ZERO;
    }

    /** Makes {@link #run} return once it has passed on the frames already received. Any thread may call this. */
    public void stop() {
        loop.stop();
    }

    /** Gives a session a moment's attention, and returns the one to go on with. */
    private @Nullable SocketSession attend(SocketSession session) throws InterruptedException {
        boolean caughtUp = session.pump();
        session.check(caughtUp);
        aliveMicros = Math.max(aliveMicros, session.aliveMicros());
        if (caughtUp && quietCheck.isPresent()) {
            quietCheck.get().timePassed(watches.values(), parts.nowMicros());
        }
        SocketSession.Ending ending = session.ending();
        return ending == null ? session : replace(session, ending);
    }

    private @Nullable SocketSession replace(SocketSession session, SocketSession.Ending ending)
            throws InterruptedException {
        parts.publisher().count("reconnects");
        if (parts.nowMicros() - session.openedMicros() >= STABLE && session.aliveMicros() > 0) {
            backoff.reset();
        }
        SocketSession next = null;
        if (ending.planned()) {
            LOG.infof("Replacing the %s socket: %s", parts.feed().name(), ending.reason());
            // The old socket goes on filling its buffer meanwhile, so the two overlap and leave no hole.
            notBeforeMicros = session.openedMicros() + SHORTEST_RENEWAL;
            awaitTurn();
            next = loop.isStopped() ? null : connect();
        } else {
            retryLater(ending.reason(), 0);
        }
        session.finish();
        if (next == null) {
            watches.values().forEach(IdWatch::interrupt);
        }
        return next;
    }

    private @Nullable SocketSession connect() {
        URI url = parts.feed().socketUrl();
        try {
            return new SocketSession(parts, dialer.dial(url), watches);
        } catch (Dialer.Failure failure) {
            Optional<String> diverted = failure.status() == Hosts.REGION_BARRED
                    ? parts.feed().hosts().divert()
                    : Optional.empty();
            diverted.ifPresentOrElse(
                    notice -> parts.health().note(Hosts.class, notice),
                    () -> retryLater(
                            "cannot connect to " + url.getHost() + ": " + failure.getMessage()
                                    + parts.feed()
                                            .explain(failure.status())
                                            .map("; "::concat)
                                            .orElse(""),
                            RetryAfter.untilMicros(failure.retryAfter(), parts.nowMicros())));
            return null;
        }
    }

    private void retryLater(String reason, long venueAsksMicros) {
        parts.health().down(reason);
        notBeforeMicros = Math.max(venueAsksMicros, parts.nowMicros() + backoff.nextMicros());
    }

    private void awaitTurn() throws InterruptedException {
        while (!loop.isStopped() && parts.nowMicros() < notBeforeMicros) {
            TimeUnit.MICROSECONDS.sleep(Math.min(NAP, notBeforeMicros - parts.nowMicros()));
            reportSilence();
        }
    }

    /** Once for each spell of silence, however many sockets are tried during it. */
    private void reportSilence() {
        long now = parts.nowMicros();
        if (now - aliveMicros >= parts.silenceLimitMicros() && reportedSilentSince != aliveMicros) {
            reportedSilentSince = aliveMicros;
            watches.keySet().forEach(each -> parts.publisher().signal(new Signal.Silent(each, aliveMicros, now)));
        }
    }
}
