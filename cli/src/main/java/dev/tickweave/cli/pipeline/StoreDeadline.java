package dev.tickweave.cli.pipeline;

import dev.tickweave.cli.terminal.Failure;
import java.time.Duration;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** Ends a wait for sink-writer when a store stays down. One that is only slow goes on. For one thread. */
final class StoreDeadline {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private long lowestLag = Long.MAX_VALUE;
    private BooleanSupplier refusedForLong = Waiting.elapsed(PATIENCE);
    private BooleanSupplier stuckForLong = Waiting.elapsed(DrainDeadline.PATIENCE);

    /** Call it after each flush that did not succeed. A writer that does not answer gets time to be replaced. */
    void check(StageClient.Reply reply, Map<String, Long> lags) {
        long lag = lags.values().stream().mapToLong(Long::longValue).sum();
        // A writer that has just started shows no lag yet.
        if (lag > 0 && lag < lowestLag) {
            lowestLag = lag;
            refusedForLong = Waiting.elapsed(PATIENCE);
            stuckForLong = Waiting.elapsed(DrainDeadline.PATIENCE);
        } else if (reply.status() == 0) {
            refusedForLong = Waiting.elapsed(PATIENCE);
        }
        if (refusedForLong.getAsBoolean() || stuckForLong.getAsBoolean()) {
            throw Failure.ofRun("Not everything is stored: "
                    + (reply.status() == 0
                            ? "sink-writer does not answer"
                            : reply.body().strip())
                    + ". The rest waits in Kafka for the next run");
        }
    }
}
