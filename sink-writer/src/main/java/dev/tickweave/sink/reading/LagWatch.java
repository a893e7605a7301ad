package dev.tickweave.sink.reading;

import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.threads.RunLoop;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Reads the offsets once a second, for the store workers, the lag gauges and the idle exit. */
public final class LagWatch {
    private static final Logger LOG = Logger.getLogger(LagWatch.class);
    private static final Duration INTERVAL = Duration.ofSeconds(1);

    private final Map<StoreWorker, AtomicLong> lags = new LinkedHashMap<>();
    private final OffsetLookup offsetLookup;
    private final @Nullable Duration idleExit;
    private final RunLoop loop = new RunLoop();
    private long traffic = -1;
    private long activeNanos = System.nanoTime();
    private boolean idle;
    private volatile @Nullable String brokerProblem;

    public LagWatch(
            List<StoreWorker> workers, OffsetLookup offsetLookup, MeterRegistry meters, @Nullable Duration idleExit) {
        this.offsetLookup = offsetLookup;
        this.idleExit = idleExit;
        for (StoreWorker worker : workers) {
            AtomicLong lag = new AtomicLong();
            lags.put(worker, lag);
            Gauge.builder("tickweave.lag.records", lag, AtomicLong::doubleValue)
                    .tag("reader", worker.output().name())
                    .register(meters);
            Gauge.builder("tickweave.store.up", worker, each -> each.status().isWorking() ? 1 : 0)
                    .tag("store", worker.output().name())
                    .register(meters);
            Gauge.builder(
                            "tickweave.tables.refused",
                            worker,
                            each -> each.status().refusedTables().size())
                    .tag("store", worker.output().name())
                    .register(meters);
        }
    }

    /** Returns true once nothing has come for the idle time and nothing is left to store, or false when stopped. */
    public boolean watchUntilIdle() throws InterruptedException {
        loop.run(this::look);
        return idle;
    }

    private Duration look() {
        try {
            OffsetSnapshot snapshot = offsetLookup.snapshot();
            boolean settled = measure(snapshot);
            brokerProblem = null;
            if (snapshot.traffic() != traffic) {
                traffic = snapshot.traffic();
                activeNanos = System.nanoTime();
            }
            if (idleExit != null
                    && settled
                    && Duration.ofNanos(System.nanoTime() - activeNanos).compareTo(idleExit) >= 0) {
                idle = true;
                loop.stop();
            }
        } catch (BrokerException e) {
            // A topic that is being made or deleted has no leader for a moment, which is no outage.
            if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
                report(e);
            }
        }
        return INTERVAL;
    }

    public void stop() {
        loop.stop();
    }

    public Optional<String> brokerProblem() {
        return Optional.ofNullable(brokerProblem);
    }

    private boolean measure(OffsetSnapshot snapshot) {
        boolean settled = true;
        for (Map.Entry<StoreWorker, AtomicLong> lag : lags.entrySet()) {
            long records = lag.getKey().lag(snapshot).records();
            lag.getValue().set(records);
            // Until a store worker has found its place, the lag rests on what an earlier run left with the group.
            StoreStatus status = lag.getKey().status();
            settled &= records == 0 && (status.started() || status.outage().isPresent());
        }
        return settled;
    }

    private void report(BrokerException failure) {
        if (brokerProblem == null && !loop.isStopped()) {
            LOG.warn(failure.getMessage());
        }
        brokerProblem = failure.getMessage();
    }
}
