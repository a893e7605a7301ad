package dev.tickweave.trades;

import dev.tickweave.venues.protocol.SourceHealth;
import dev.tickweave.venues.protocol.VenueException;
import java.time.Duration;
import org.jboss.logging.Logger;

/** A thread for one job of one venue. If the job breaks, its source says so and the job starts again. */
final class VenueThread {
    /** Runs until it is done or interrupted. */
    interface Job {
        void run() throws InterruptedException;
    }

    private static final Logger LOG = Logger.getLogger(VenueThread.class);
    private static final Duration RESTART_AFTER = Duration.ofSeconds(5);

    private VenueThread() {}

    static Thread start(String name, SourceHealth health, Job job) {
        Thread thread = new Thread(() -> persevere(name, health, job), name);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    private static void persevere(String name, SourceHealth health, Job job) {
        try {
            while (!completes(name, health, job)) {
                Thread.sleep(RESTART_AFTER.toMillis());
                health.clear(name);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static boolean completes(String name, SourceHealth health, Job job) throws InterruptedException {
        try {
            job.run();
            return true;
        } catch (RuntimeException e) {
            // Kafka's client reports an interrupt as an exception of its own.
            if (Thread.interrupted()) {
                return true;
            }
            LOG.error(name + " failed, and will start again", e);
            health.note(name, name + " failed: " + VenueException.describe(e));
            return false;
        }
    }
}
