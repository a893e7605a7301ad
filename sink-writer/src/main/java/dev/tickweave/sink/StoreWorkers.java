package dev.tickweave.sink;

import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.settings.stores.SinkSettings;
import dev.tickweave.core.store.LogCheck;
import dev.tickweave.sink.reading.DeadLetterSender;
import dev.tickweave.sink.reading.Flush;
import dev.tickweave.sink.reading.LagWatch;
import dev.tickweave.sink.reading.OffsetLookup;
import dev.tickweave.sink.reading.StoreChannels;
import dev.tickweave.sink.reading.StoreWorker;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jboss.logging.Logger;

/** Runs a store worker for each store, and drains them all when the service stops. Made only once messaging has started. */
@ApplicationScoped
class StoreWorkers {
    private static final Logger LOG = Logger.getLogger(StoreWorkers.class);
    // With the closing of the Kafka clients, these two stay inside the ten seconds that follow a SIGTERM.
    private static final Duration CATCH_UP = Duration.ofSeconds(3);
    private static final Duration LAST_COMMIT = Duration.ofSeconds(3);

    private final List<StoreWorker> workers;
    private final Flush flush;
    private final LagWatch lagWatch;
    private final List<Thread> threads = new ArrayList<>();
    private volatile boolean stopping;

    StoreWorkers(
            Outputs.All outputs,
            StoreChannels channels,
            OffsetLookup offsetLookup,
            DeadLetterSender letters,
            KafkaSettings kafka,
            SinkSettings settings,
            MeterRegistry meters,
            Clock clock) {
        this.workers = outputs.list().stream()
                .map(output ->
                        new StoreWorker(output, channels, offsetLookup, new LogCheck(kafka), letters, meters, clock))
                .toList();
        this.flush = new Flush(workers, offsetLookup);
        this.lagWatch = new LagWatch(workers, offsetLookup, meters, settings.idleExit());
    }

    void start(@Observes StartupEvent event) {
        workers.forEach(worker -> threads.add(spawn("store-" + worker.output().name(), worker::run)));
        spawn("lag-watch", () -> {
            if (lagWatch.watchUntilIdle()) {
                LOG.info("Exiting: all is stored, and nothing has come for TICKWEAVE_IDLE_EXIT");
                Quarkus.asyncExit(0);
            }
        });
        LOG.infof(
                "Writing to %s",
                workers.stream().map(worker -> worker.output().name()).collect(Collectors.joining(", ")));
    }

    void stop(@Observes ShutdownEvent event) throws InterruptedException {
        stopping = true;
        lagWatch.stop();
        // On a thread of its own, because a call to a broker that is down takes longer than we have.
        spawn("last-flush", () -> flush.await(CATCH_UP)).join(CATCH_UP.toMillis());
        workers.forEach(StoreWorker::stop);
        long deadline = System.nanoTime() + LAST_COMMIT.toNanos();
        for (Thread thread : threads) {
            TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
            if (thread.isAlive()) {
                LOG.warnf("%s is still busy. What it has not committed will be read again.", thread.getName());
            }
        }
    }

    List<StoreWorker> all() {
        return workers;
    }

    Flush flush() {
        return flush;
    }

    boolean isStopping() {
        return stopping;
    }

    Optional<String> brokerProblem() {
        return lagWatch.brokerProblem();
    }

    @FunctionalInterface
    private interface Job {
        void run() throws InterruptedException;
    }

    /** A job that dies takes the service with it, so that it is started again and not left half alive. */
    private Thread spawn(String name, Job job) {
        Thread thread = new Thread(
                () -> {
                    try {
                        job.run();
                    } catch (InterruptedException | RuntimeException | Error e) {
                        if (!stopping) {
                            LOG.errorf(e, "Exiting: %s has died", name);
                            Quarkus.asyncExit(1);
                        }
                    }
                },
                name);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }
}
