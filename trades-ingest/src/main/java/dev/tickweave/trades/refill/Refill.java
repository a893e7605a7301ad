package dev.tickweave.trades.refill;

import dev.tickweave.core.market.Trade;
import dev.tickweave.core.signal.Hole;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.time.Micros;
import dev.tickweave.trades.publishing.Publisher;
import dev.tickweave.venues.protocol.Backoff;
import dev.tickweave.venues.protocol.TradeHistory;
import dev.tickweave.venues.protocol.VenueException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The progress of one hole. Owned by the refiller's thread. */
final class Refill {
    /** An empty answer may only mean that REST runs behind the socket. This many in a row, over 7 s, mean no. */
    private static final int EMPTY_ANSWERS_BELIEVED = 5;

    /** A damaged row may be a proxy's slip. After this many answers it is the venue's own, and is left out. */
    private static final int DAMAGED_ANSWERS_BELIEVED = 3;

    private final TradeHistory history;
    private final Publisher publisher;
    private final Backoff retries = new Backoff(Duration.ofSeconds(1), Duration.ofSeconds(30));

    /** A hole that stays open after its trades were sent is fetched again, in case they were lost on the way. */
    private final Backoff repeats = new Backoff(Duration.ofMinutes(2), Duration.ofHours(1));

    private Hole hole;
    private TradeHistory.@Nullable Pages pages;
    private long nextId;
    private long lacking;
    private int emptyAnswers;
    private int damagedAnswers;
    private String damage = "";
    private long dueMicros;

    Refill(Hole hole, TradeHistory history, Publisher publisher) {
        this.hole = hole;
        this.history = history;
        this.publisher = publisher;
    }

    long dueMicros() {
        return dueMicros;
    }

    String describe() {
        return hole.instrument().symbol() + " trades " + hole.firstId() + " to " + hole.lastId();
    }

    /** A hole narrows as our own trades arrive, which changes nothing; one that has grown is fetched anew. */
    void update(Hole latest) {
        if (latest.firstId() < hole.firstId() || latest.lastId() > hole.lastId()) {
            pages = null;
            dueMicros = 0;
        }
        hole = latest;
    }

    /** Fetches and sends one page. If that throws, the next try is already scheduled. */
    void advance(Clock clock) throws InterruptedException {
        try {
            fetch(clock);
        } catch (VenueException e) {
            if (!e.isPermanent()) {
                dueMicros = Micros.now(clock) + retries.nextMicros();
                throw e;
            }
            giveUp("The venue refuses: " + e.reason());
            endPass(clock);
        }
    }

    private void fetch(Clock clock) throws InterruptedException {
        TradeHistory.Pages pass = pages == null ? beginPass() : pages;
        nextId = Math.max(nextId, hole.firstId());
        if (nextId <= hole.lastId()) {
            TradeHistory.Page page = page(pass, clock);
            boolean empty = page.reachedId() < nextId;
            emptyAnswers = empty ? emptyAnswers + 1 : 0;
            if (empty && emptyAnswers < EMPTY_ANSWERS_BELIEVED) {
                dueMicros = Micros.now(clock) + retries.nextMicros();
                return;
            }
            retries.reset();
            dueMicros = Micros.now(clock);
            send(page.trades(), Math.min(hole.lastId(), empty ? page.askedId() : page.reachedId()), dueMicros);
        }
        if (nextId > hole.lastId()) {
            if (lacking > 0) {
                giveUp("The venue does not have " + lacking + " of these trades" + damage);
            }
            endPass(clock);
        }
    }

    private TradeHistory.Pages beginPass() throws InterruptedException {
        TradeHistory.Pages pass = history.open(hole);
        pages = pass;
        nextId = hole.firstId();
        lacking = 0;
        damage = "";
        damagedAnswers = 0;
        emptyAnswers = 0;
        return pass;
    }

    private TradeHistory.Page page(TradeHistory.Pages pass, Clock clock) throws InterruptedException {
        TradeHistory.Page page = pass.next(nextId, hole.lastId());
        if (page.damaged().isEmpty()) {
            damagedAnswers = 0;
            return page;
        }
        String reason = page.damaged().get(0).cause().reason();
        if (++damagedAnswers < DAMAGED_ANSWERS_BELIEVED) {
            // A cursor by time has already moved past this page.
            pages = history.open(hole);
            throw VenueException.passing("the reply has a damaged row: " + reason);
        }
        if (damagedAnswers == DAMAGED_ANSWERS_BELIEVED || !page.trades().isEmpty()) {
            page.damaged().forEach(row -> publisher.deadLetter(row.row(), row.cause(), Micros.now(clock)));
        }
        damage = ", or serves them damaged: " + reason;
        return page;
    }

    private void send(List<Trade> trades, long throughId, long nowMicros) {
        for (Trade trade : trades) {
            publisher.tick(trade, nowMicros);
            lacking += Math.max(0, trade.id() - nextId);
            nextId = Math.max(nextId, trade.lastId() + 1);
        }
        lacking += Math.max(0, throughId + 1 - nextId);
        nextId = Math.max(nextId, throughId + 1);
    }

    private void giveUp(String reason) {
        publisher.signal(new Signal.Unfillable(hole.instrument(), hole.firstId(), hole.lastId(), reason));
        publisher.count("unfillable.holes");
    }

    private void endPass(Clock clock) {
        pages = null;
        dueMicros = Micros.now(clock) + repeats.nextMicros();
    }
}
