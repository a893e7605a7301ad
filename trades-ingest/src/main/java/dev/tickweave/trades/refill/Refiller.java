package dev.tickweave.trades.refill;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.signal.Hole;
import dev.tickweave.core.threads.RunLoop;
import dev.tickweave.core.time.Micros;
import dev.tickweave.trades.publishing.Publisher;
import dev.tickweave.venues.protocol.SourceHealth;
import dev.tickweave.venues.protocol.TradeHistory;
import dev.tickweave.venues.protocol.VenueException;
import java.time.Clock;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Refills one venue's holes, a page of each in turn, so that a large or failing hole holds up no other. It keeps
 * nothing that a restart would miss, and a second instance only sends trades that the enricher drops as repeats.
 */
public final class Refiller {
    private static final Duration IDLE = Duration.ofMillis(200);

    private final Set<Instrument> instruments;
    private final OpenHoles holes;
    private final TradeHistory history;
    private final Publisher publisher;
    private final SourceHealth health;
    private final Clock clock;
    private final Map<String, Refill> refills = new LinkedHashMap<>();

    public Refiller(
            Collection<Instrument> instruments,
            OpenHoles holes,
            TradeHistory history,
            Publisher publisher,
            SourceHealth health,
            Clock clock) {
        this.instruments = Set.copyOf(instruments);
        this.holes = holes;
        this.history = history;
        this.publisher = publisher;
        this.health = health;
        this.clock = clock;
    }

    /** Runs until its thread is interrupted. */
    public void run() throws InterruptedException {
        new RunLoop().run(() -> step() ? Duration.ZERO : IDLE);
    }

    /** Fetches a page of the hole that has waited longest, and says whether any was due. */
    public boolean step() throws InterruptedException {
        follow(holes.current());
        long now = Micros.now(clock);
        Optional<Refill> due = refills.values().stream()
                .filter(refill -> refill.dueMicros() <= now)
                .min(Comparator.comparingLong(Refill::dueMicros));
        if (due.isPresent()) {
            advance(due.get());
        }
        return due.isPresent();
    }

    private void follow(Map<String, Hole> open) {
        for (String key : List.copyOf(refills.keySet())) {
            if (!open.containsKey(key)) {
                health.clear(requireNonNull(refills.remove(key)));
            }
        }
        open.forEach((key, hole) -> {
            if (instruments.contains(hole.instrument()) && hole.size() <= Hole.LARGEST_FETCHED) {
                refills.computeIfAbsent(key, any -> new Refill(hole, history, publisher))
                        .update(hole);
            }
        });
    }

    private void advance(Refill refill) throws InterruptedException {
        try {
            refill.advance(clock);
            health.clear(refill);
        } catch (VenueException e) {
            publisher.count("refill.failures");
            health.note(refill, refill.describe() + " cannot be refilled yet: " + e.reason());
        }
    }
}
