package dev.tickweave.sink;

import dev.tickweave.core.settings.stores.SinkSettings;
import dev.tickweave.sink.reading.Channels;
import dev.tickweave.sink.reading.DeadLetters;
import dev.tickweave.sink.reading.Flush;
import dev.tickweave.sink.reading.LagWatch;
import dev.tickweave.sink.reading.Pump;
import dev.tickweave.sink.reading.Surveyor;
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

/** Runs a pump for each store, and drains them all when the service stops. Made only once messaging has started. */
@ApplicationScoped
class Pumps {
    private static final Logger LOG = Logger.getLogger(Pumps.class);
    // With the closing of the Kafka clients, these two stay inside the ten seconds that follow a SIGTERM.
    private static final Duration CATCH_UP = Duration.ofSeconds(3);
    private static final Duration LAST_COMMIT = Duration.ofSeconds(3);

    private final List<Pump> pumps;
    private final Flush flush;
    private final LagWatch lagWatch;
    private final List<Thread> threads = new ArrayList<>();
    private volatile boolean stopping;

    Pumps(
            Outputs.All outputs,
            Channels channels,
            Surveyor surveyor,
            DeadLetters letters,
            SinkSettings settings,
            MeterRegistry meters,
            Clock clock) {
        this.pumps = outputs.list().stream()
                .map(output -> new Pump(output, channels, surveyor, letters, meters, clock))
                .toList();
        this.flush = new Flush(pumps, surveyor);
        this.lagWatch = new LagWatch(pumps, surveyor, meters, settings.idleExit());
    }

    void start(@Observes StartupEvent event) {
        pumps.forEach(pump -> threads.add(spawn("pump-" + pump.output().name(), pump::run)));
        spawn("lag-watch", () -> {
            if (lagWatch.watchUntilIdle()) {
                LOG.info("Exiting: all is stored, and nothing has come for TICKWEAVE_IDLE_EXIT");
                Quarkus.asyncExit(0);
            }
        });
        LOG.infof(
                "Writing to %s",
                pumps.stream().map(pump -> pump.output().name()).collect(Collectors.joining(", ")));
    }

    void stop(@Observes ShutdownEvent event) throws InterruptedException {
        stopping = true;
        lagWatch.stop();
        // On a thread of its own, because a call to a broker that is down takes longer than we have.
        spawn("last-flush", () -> flush.await(CATCH_UP)).join(CATCH_UP.toMillis());
        pumps.forEach(Pump::stop);
        long deadline = System.nanoTime() + LAST_COMMIT.toNanos();
        for (Thread thread : threads) {
            TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
            if (thread.isAlive()) {
                LOG.warnf("%s is still busy. What it has not committed will be read again.", thread.getName());
            }
        }
    }

    List<Pump> all() {
        return pumps;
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
