package dev.tickweave.history.backfill;

import dev.tickweave.venues.protocol.Backoff;
import dev.tickweave.venues.protocol.VenueException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Asks again after a passing failure, with longer waits between, and gives up for good after a few.
 *
 * @param firstWait doubles with each failure
 */
public record Retries(Duration firstWait, Consumer<String> notices) {
    private static final int MOST_TRIES = 6;

    interface Request<T> {
        T make() throws InterruptedException;
    }

    <T> T get(String what, Request<T> request) throws InterruptedException {
        Backoff waits = new Backoff(firstWait, firstWait.multipliedBy(1 << MOST_TRIES));
        String lastReason = "";
        for (int tries = 1; ; tries++) {
            try {
                return request.make();
            } catch (VenueException e) {
                if (e.isPermanent() || tries == MOST_TRIES) {
                    throw VenueException.permanent(what + ": " + e.reason());
                }
                if (!e.reason().equals(lastReason)) {
                    notices.accept(what + ": " + e.reason() + ". Trying again");
                }
                lastReason = e.reason();
                TimeUnit.MICROSECONDS.sleep(waits.nextMicros());
            }
        }
    }
}
