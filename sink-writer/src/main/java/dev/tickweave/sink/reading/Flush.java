package dev.tickweave.sink.reading;

import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.table.Tables;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;

/** Waits until the stores have all that the table topics hold now, whichever writers hold the partitions. */
public final class Flush {
    private static final Duration POLL = Duration.ofMillis(25);

    private final List<StoreWorker> workers;
    private final OffsetLookup offsetLookup;

    public Flush(List<StoreWorker> workers, OffsetLookup offsetLookup) {
        this.workers = workers;
        this.offsetLookup = offsetLookup;
    }

    /** Empty once all is stored; otherwise why not. Stores that work are waited for even when another does not. */
    public Optional<String> await(Duration patience) throws InterruptedException {
        long deadline = System.nanoTime() + patience.toNanos();
        try {
            Optional<String> problem = reach(offsetLookup.snapshot(), deadline);
            // Rows that were refused on the way have become dead letters since that snapshot.
            return problem.isPresent() ? problem : reach(offsetLookup.snapshot().of(Tables.DEAD_LETTERS), deadline);
        } catch (BrokerException e) {
            return Optional.of(String.valueOf(e.getMessage()));
        }
    }

    private Optional<String> reach(OffsetSnapshot target, long deadlineNanos) throws InterruptedException {
        while (true) {
            StringJoiner problems = new StringJoiner("\n");
            boolean worthWaiting = false;
            for (StoreWorker worker : workers) {
                StoreLag lag = worker.lag(target);
                if (!lag.stored()) {
                    worker.hurry();
                    worthWaiting |= lag.moving();
                    problems.add(worker.output().name() + " is "
                            + lag.obstacle().orElse("still " + lag.records() + " records behind"));
                }
            }
            if (!worthWaiting || System.nanoTime() - deadlineNanos >= 0) {
                return Optional.of(problems.toString()).filter(text -> !text.isEmpty());
            }
            Thread.sleep(POLL.toMillis());
        }
    }
}
