package dev.tickweave.trades.feed;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentSpec;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Tick;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.signal.DerivativeValues;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.time.Micros;
import dev.tickweave.venues.protocol.ContractSampler;
import dev.tickweave.venues.protocol.Conversation;
import dev.tickweave.venues.protocol.FeedListener;
import dev.tickweave.venues.protocol.Print;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The life of one socket: its frames go to the venue's conversation, and what that finds goes to Kafka. */
final class SocketSession implements FeedListener {
    /** Why a session is over; {@code planned} if its socket still works. */
    record Ending(String reason, boolean planned) {}

    private static final Duration POLL = Duration.ofMillis(100);
    private static final long CHECK_INTERVAL = Micros.of(POLL);
    private static final int PINGS_PER_LIMIT = 3;

    /** A socket that answers pings but has said nothing else for this long is replaced, in case. */
    private static final long LONGEST_QUIET = 5 * Micros.MINUTE;

    private static final int MOST_UNSIZED = 20_000;

    private final FeedParts parts;
    private final Socket socket;
    private final Map<Instrument, IdWatch> watches;
    private final long openedMicros;
    private long frameMicros;
    private long pingedMicros;
    private long checkedMicros;
    private long aliveMicros;
    private boolean subscribed;
    private @Nullable Ending ending;
    private final ContractSampler sampler = new ContractSampler(this::signal);
    private final Map<Instrument, InstrumentSpec> specs = new HashMap<>();
    private final List<Print> unsized = new ArrayList<>();
    private final Conversation conversation;

    SocketSession(FeedParts parts, Socket socket, Map<Instrument, IdWatch> watches) {
        this.parts = parts;
        this.socket = socket;
        this.watches = watches;
        this.openedMicros = parts.nowMicros();
        watches.values().forEach(watch -> watch.socketOpened(openedMicros));
        this.conversation = parts.feed().open(this, openedMicros);
    }

    static String rejection(Instrument instrument, String reason) {
        return instrument.symbol() + " is rejected: " + reason;
    }

    /** Handles frames until it is time for the periodic checks, and says whether all have been handled. */
    boolean pump() throws InterruptedException {
        for (Socket.Frame frame = socket.poll(POLL); frame != null; frame = socket.poll(POLL)) {
            receive(frame);
            if (ending != null || Math.abs(frameMicros - checkedMicros) >= CHECK_INTERVAL) {
                checkedMicros = frameMicros;
                return parts.nowMicros() - frameMicros < Micros.SECOND;
            }
        }
        String closed = socket.closedBecause();
        if (closed != null) {
            fail(closed);
        }
        return true;
    }

    /** Behind a backlog the socket only seems silent, so it is judged only when {@code caughtUp}. */
    void check(boolean caughtUp) {
        long now = parts.nowMicros();
        long heard = parts.feed().hasHeartbeats() ? frameMicros : socket.heardMicros();
        if (subscribed && socket.closedBecause() == null) {
            aliveMicros = caughtUp ? heard : now;
        }
        refreshSpecs();
        if (!caughtUp || ending != null) {
            return;
        }
        conversation.timePassed(now);
        long limit = parts.silenceLimitMicros();
        long silence = now - Math.max(heard, openedMicros);
        if (silence >= limit) {
            fail("the socket was silent for " + silence / Micros.SECOND + " s");
        } else if (now - Math.max(frameMicros, openedMicros) >= Math.max(LONGEST_QUIET, limit)) {
            renew("it has carried nothing for minutes");
        } else if (Math.min(silence, now - pingedMicros) >= Math.max(Micros.SECOND / 2, limit / PINGS_PER_LIMIT)) {
            pingedMicros = now;
            socket.ping();
        }
        for (IdWatch watch : watches.values()) {
            if (watch.reportOverdue(now)) {
                fail("the socket stopped carrying " + watch.instrument().symbol() + ", which still trades");
            }
        }
    }

    /** Closes the socket, and handles the frames that it had already received. */
    void finish() throws InterruptedException {
        fail("closed");
        socket.close();
        for (Socket.Frame frame = socket.poll(Duration.ZERO); frame != null; frame = socket.poll(Duration.ZERO)) {
            receive(frame);
        }
        sampler.finish();
    }

    @Nullable
    Ending ending() {
        return ending;
    }

    long openedMicros() {
        return openedMicros;
    }

    /** When the subscription was last seen to work; 0 if it never was. */
    long aliveMicros() {
        return aliveMicros;
    }

    @Override
    public void send(String frame) {
        socket.send(frame);
    }

    @Override
    public void subscribed() {
        if (!subscribed && ending == null) {
            subscribed = true;
            parts.health().up();
        }
    }

    @Override
    public void tick(Tick tick) {
        parts.publisher().tick(tick, frameMicros);
        parts.health().event(tick.timeMicros(), frameMicros);
        parts.health().clear(tick.instrument());
        IdWatch watch = watches.get(tick.instrument());
        if (watch != null && tick instanceof Trade trade) {
            if (trade.idKind().proves()) {
                watch.sent(trade.lastId(), frameMicros);
            } else {
                watch.sentUnnumbered(trade.timeMicros());
            }
        }
    }

    /** A contract's trades wait until the venue's list gives its size. Those that do not fit leave a hole to refill. */
    @Override
    public void print(Print print) {
        InstrumentSpec spec = spec(print.instrument());
        IdWatch watch = watches.get(print.instrument());
        if (spec.contractSize() != null || watch == null) {
            tick(print.toTrade(spec, Origin.LIVE));
        } else if (unsized.size() < MOST_UNSIZED) {
            unsized.add(print);
        } else {
            parts.health()
                    .note(
                            print.instrument(),
                            print.instrument().symbol()
                                    + " is losing trades until the venue's list gives its contract size");
        }
    }

    @Override
    public InstrumentSpec spec(Instrument instrument) {
        InstrumentSpec spec = specs.get(instrument);
        if (spec == null) {
            spec = parts.feed().spec(instrument);
            if (watches.containsKey(instrument)) {
                specs.put(instrument, spec);
            }
        }
        return spec;
    }

    @Override
    public void signal(Signal.AboutInstrument signal) {
        parts.publisher().signal(signal);
    }

    @Override
    public void sample(DerivativeValues values) {
        sampler.add(values);
    }

    /** Takes up what the venue's list has said since the last check. */
    private void refreshSpecs() {
        specs.clear();
        List<Print> waiting = List.copyOf(unsized);
        unsized.clear();
        for (Print print : waiting) {
            try {
                print(print);
            } catch (RefusedException e) {
                parts.publisher().deadLetter(print.toString(), e, frameMicros);
            }
        }
    }

    @Override
    public void heartbeat(Instrument instrument, long lastId, long timeMicros) {
        IdWatch watch = watches.get(instrument);
        if (watch != null) {
            parts.health().clear(instrument);
            watch.heartbeat(lastId, timeMicros, frameMicros);
        }
    }

    @Override
    public void rejected(Instrument instrument, String reason) {
        parts.health().note(instrument, rejection(instrument, reason));
    }

    @Override
    public void renew(String reason) {
        if (ending == null) {
            ending = new Ending(reason, true);
        }
    }

    @Override
    public void fail(String reason) {
        if (ending == null) {
            ending = new Ending(reason, false);
        }
    }

    private void receive(Socket.Frame frame) {
        frameMicros = frame.receivedMicros();
        try {
            conversation.receive(frame.text(), frameMicros);
        } catch (RefusedException e) {
            parts.publisher().deadLetter(frame.text(), e, frameMicros);
        }
    }
}
