package dev.tickweave.cli.pipeline;

import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.cli.terminal.Terminal;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Ends a wait for the enricher in which nothing at all moves. One that is only slow goes on. For one thread. */
final class DrainDeadline {
    /** Long enough for a stuck enricher to be replaced twice. */
    static final Duration PATIENCE = Duration.ofMinutes(6);

    private static final int LOOKS = 60;

    private final Duration patience;
    private final Supplier<OptionalLong> position;
    private final Supplier<String> cause;

    /** A process that is replaced goes through the same states again, which is no progress. */
    private final Set<List<Long>> seen = new HashSet<>();

    private BooleanSupplier due;
    private BooleanSupplier late;

    /**
     * @param position changes whenever the enricher commits, and is empty while the broker does not answer
     * @param cause what the enricher says of itself
     */
    DrainDeadline(Duration patience, Supplier<OptionalLong> position, Supplier<String> cause) {
        this.patience = patience;
        this.position = position;
        this.cause = cause;
        this.due = Waiting.elapsed(patience.dividedBy(LOOKS));
        this.late = Waiting.elapsed(patience);
    }

    static DrainDeadline of(Probes probes, StageClient enricher) {
        // Articles and macro values have no committed offsets, and show only in the lag.
        Supplier<OptionalLong> position = () -> probes.enricherPosition().stream()
                .map(offsets -> offsets - enricher.lag().getOrDefault(StageKind.ENRICHER.label(), 0L))
                .findFirst();
        return new DrainDeadline(
                PATIENCE, position, () -> enricher.whyNotReady().orElse("it says that it is ready"));
    }

    /** Call it often, with the number of records that are left. */
    void check(long left) {
        if (!due.getAsBoolean()) {
            return;
        }
        due = Waiting.elapsed(patience.dividedBy(LOOKS));
        OptionalLong reached = position.get();
        if (reached.isPresent() && seen.add(List.of(left, reached.getAsLong()))) {
            late = Waiting.elapsed(patience);
        } else if (late.getAsBoolean()) {
            throw Failure.ofRun("The enricher has done nothing for " + patience.toSeconds() + " s, with "
                    + Terminal.count(left, "record") + " to go: "
                    + (reached.isPresent() ? cause.get() : "Kafka does not answer")
                    + ". The rest waits in Kafka for the next run");
        }
    }
}
