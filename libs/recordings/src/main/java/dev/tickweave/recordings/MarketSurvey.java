package dev.tickweave.recordings;

import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentSpec;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.time.Micros;
import dev.tickweave.core.time.Times;
import dev.tickweave.venues.Venues;
import java.time.Clock;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What only the whole of a file shows about its trades. The first reading finds it out, and later readings use it. */
public final class MarketSurvey {
    /** Ids are taken to skip when two steps in three do, among this many trades of a venue that is not registered. */
    private static final long FEWEST_OF_UNKNOWN_VENUE = 50;

    /** A venue that is known to step by one is believed far longer: a thinned file really has holes. */
    private static final long FEWEST_OF_KNOWN_VENUE = 10_000;

    private static final class Run {
        final Instrument instrument;
        final IdKind kind;
        long firstId;
        long firstMicros = Long.MAX_VALUE;
        long lastId;
        long lastMicros = Long.MIN_VALUE;
        long lowestId = Long.MAX_VALUE;
        long highestId;
        long previousId;
        long trades;
        long skips;

        Run(Instrument instrument, IdKind kind) {
            this.instrument = instrument;
            this.kind = kind;
        }

        void add(Trade trade) {
            long time = trade.timeMicros();
            if (time < firstMicros) {
                firstMicros = time;
                firstId = trade.id();
            }
            if (time >= lastMicros) {
                lastMicros = time;
                lastId = trade.lastId();
            }
            lowestId = Math.min(lowestId, trade.id());
            highestId = Math.max(highestId, trade.lastId());
            skips += trades > 0 && Math.abs(trade.id() - previousId) > 1 ? 1 : 0;
            trades += trade.lastId() - trade.id() + 1;
            previousId = trade.lastId();
        }

        /** The second test keeps a shuffled file of consecutive ids from passing for one whose ids skip. */
        boolean skips() {
            long fewest = Venues.find(instrument.venue()).isPresent() ? FEWEST_OF_KNOWN_VENUE : FEWEST_OF_UNKNOWN_VENUE;
            return kind == IdKind.CONSECUTIVE
                    && trades >= fewest
                    && skips * 3 >= trades * 2
                    && (highestId - lowestId) / 3 >= trades / 2;
        }
    }

    private record Key(Instrument instrument, IdKind kind) {}

    private final Map<Key, Run> runs = new LinkedHashMap<>();
    private final Map<Instrument, InstrumentSpec> listed = new HashMap<>();
    private final Set<Instrument> skipping = new LinkedHashSet<>();
    private final Set<Instrument> unnumbered = new HashSet<>();

    /** A trade that is dated later will be a dead letter. */
    private final long latestMicros = Micros.now(Clock.systemUTC()) + Times.FUTURE_TOLERANCE;

    private @Nullable Run current;
    private boolean numbered;
    private boolean finished;

    /** Each instrument's trades in the file, with the kind of id that they are sent with. */
    public List<TradeExtent> extents() {
        return runs.values().stream()
                .filter(run -> !(numbered && run.kind == IdKind.OPAQUE && unnumbered.contains(run.instrument)))
                .map(run -> new TradeExtent(
                        run.instrument,
                        skipping.contains(run.instrument) ? IdKind.RISING : run.kind,
                        run.firstId,
                        run.firstMicros,
                        run.lastId,
                        run.lastMicros))
                .toList();
    }

    Map<Instrument, InstrumentSpec> listed() {
        return listed;
    }

    void add(Trade trade) {
        if (finished || trade.timeMicros() > latestMicros) {
            return;
        }
        Run run = current;
        if (run == null || run.kind != trade.idKind() || !run.instrument.equals(trade.instrument())) {
            run = runs.computeIfAbsent(
                    new Key(trade.instrument(), trade.idKind()), key -> new Run(key.instrument(), key.kind()));
            current = run;
        }
        run.add(trade);
    }

    /** Notes a topic record that has a number for an id. Beside one of those, a record that has none is a faulty one. */
    void sawNumbered() {
        numbered = true;
    }

    /** Whether a topic record with no number for an id is taken for sound. */
    boolean takesUnnumbered() {
        return !numbered;
    }

    void sawUnnumbered(Instrument instrument) {
        unnumbered.add(instrument);
    }

    boolean skips(Instrument instrument) {
        return !skipping.isEmpty() && skipping.contains(instrument);
    }

    /** Ends a reading, and gives the instruments whose ids turned out to skip. */
    Set<Instrument> finish(boolean mayInfer) {
        if (!finished && mayInfer) {
            runs.values().stream().filter(Run::skips).forEach(run -> skipping.add(run.instrument));
        }
        finished = true;
        return skipping;
    }
}
